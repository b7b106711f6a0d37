// SCL and SDA of one transfer, drawn from its record. The record has bytes and an outcome, but no edge times.

/**
 * @typedef {{address: number, direction: "read"|"write", written: number[], reply: number[], written_count: number,
 *   reply_count: number, status: string, stretch_s: number, is_faulted: boolean, has_bad_crc: boolean}} Transfer
 * @typedef {{label: string, kind: string, scl: string, sda: string, ack?: string}} Piece
 *   Each character of scl and sda is a quarter of a bit: 0, 1, or x where the record does not say.
 */

const QUARTER_PX = 3;
const ENDINGS = {
  timeout: { label: "time-out, SCL low", scl: "0", sda: "x" },
  bus_stuck: { label: "a line is held low", scl: "x", sda: "x" },
  arbitration_lost: { label: "arbitration lost", scl: "x", sda: "x" },
  controller_reset: { label: "controller reset", scl: "1", sda: "x" },
};

/** @type {(byte: number) => string} */
const hex = (byte) => byte.toString(16).toUpperCase().padStart(2, "0");

/** @type {(byte: number, count: number) => string} */
const bitsOf = (byte, count) => byte.toString(2).padStart(count, "0");

/** @type {(label: string, kind: string, bits: string, isAcked: boolean, isRefused?: boolean) => Piece} */
const bytePiece = (label, kind, bits, isAcked, isRefused = !isAcked) => ({
  label, kind: isRefused ? "bad" : kind, ack: isAcked ? "A" : "N", scl: "0110".repeat(9),
  sda: [...bits, isAcked ? "0" : "1"].map((bit) => bit.repeat(4)).join(""),
});

/** @type {(label: string, kind: string, scl?: string, sda?: string) => Piece} */
const steadyPiece = (label, kind, scl = "x", sda = "x") => ({ label, kind, scl: scl.repeat(52), sda: sda.repeat(52) });

/**
 * Only the fault that a transfer's line names says which wire was stuck.
 * @type {(status: string, line: string) => {label: string, scl?: string, sda?: string}}
 */
function endingOf(status, line) {
  if (status === "bus_stuck" && line.includes("(fault: stuck_sda)")) return { label: "SDA held low", sda: "0" };
  if (status === "bus_stuck" && line.includes("(fault: stuck_scl)")) return { label: "SCL held low", scl: "0" };
  return ENDINGS[status] ?? { label: status.replaceAll("_", " ") };
}

/** @type {(transfer: Transfer, line: string) => Piece[]} */
function piecesOf({ address, direction, written, reply, written_count, reply_count, status }, line) {
  const isWhole = status === "ok", refusesAddress = status === "nack_address";
  const pieces = [];
  const addAddress = (readBit, isAcked) => pieces.push(
    pieces.length ? { label: "Sr", kind: "edge", scl: "00111110", sda: "11110000" }
      : { label: "S", kind: "edge", scl: "11111110", sda: "11110000" },
    bytePiece(`${hex(address)} ${{ 0: "write", 1: "read", x: "" }[readBit]}`, "address", bitsOf(address, 7) + readBit,
      isAcked));
  const addRest = (count) => count > 0 && pieces.push(steadyPiece(`${count} more bytes`, "edge"));

  if (written_count > 0) {
    addAddress("0", true);
    written.forEach((byte, index) => pieces.push(
      bytePiece(hex(byte), "written", bitsOf(byte, 8), status !== "nack_data" || index < written_count - 1)));
    addRest(written_count - written.length);
  }
  if (reply_count > 0 || (written_count > 0 && refusesAddress)) {
    addAddress("1", !refusesAddress);
    reply.forEach((byte, index) => pieces.push(
      bytePiece(hex(byte), "reply", bitsOf(byte, 8), !isWhole || index < reply_count - 1, false)));
    addRest(reply_count - reply.length);
  }
  // A read that got no further may have begun by writing its register's code.
  if (pieces.length === 0 && (isWhole || refusesAddress)) addAddress(direction === "write" ? "0" : "x", isWhole);

  const stop = { label: "P", kind: "edge", scl: "01111111", sda: "00001111" };
  if (isWhole || status.startsWith("nack")) return [...pieces, stop];
  const ending = endingOf(status, line);
  return [...pieces, steadyPiece(ending.label, "bad", ending.scl, ending.sda)];
}

/** @type {(levels: string, topPx: number, name: string) => SVGElement[]} */
function lineView(levels, topPx, name) {
  let path = "", isDrawing = false;
  const unknown = [];
  for (const { 0: run, index } of levels.matchAll(/0+|1+|x+/g)) {
    const x = index * QUARTER_PX, width = run.length * QUARTER_PX;
    if (run[0] === "x") unknown.push(svg("rect", { class: "unknown", x, y: topPx, width, height: 18 }));
    else path += `${isDrawing ? "L" : "M"}${x} ${topPx + (run[0] === "1" ? 0 : 18)}h${width}`;
    isDrawing = run[0] !== "x";
  }
  return [svg("text", { x: -20, y: topPx + 13 }, name), ...unknown, svg("path", { class: name, d: path })];
}

/** @type {(event: ShownEvent) => HTMLElement} */
function waveformView({ transfer, line }) {
  const pieces = piecesOf(transfer, line), labels = [];
  let x = 0;
  for (const { label, kind, scl, ack } of pieces) {
    const width = scl.length * QUARTER_PX;
    labels.push(svg("rect", { class: kind, x: x + 1, y: 1, width: width - 2, height: 18, rx: 3 }),
      svg("text", { class: "label", x: x + width / 2, y: 14 }, label.trim()),
      ack && svg("text", { class: "ack", x: x + width - 2 * QUARTER_PX, y: 86 }, ack));
    x += width;
  }
  const levels = (key) => pieces.map((piece) => piece[key]).join("");
  return html("div", { class: "waveform" },
    svg("svg", { width: x + 44, height: 90, viewBox: `-40 0 ${x + 44} 90` },
      ...labels, ...lineView(levels("scl"), 26, "SCL"), ...lineView(levels("sda"), 54, "SDA")),
    transfer.stretch_s > 0 && html("p", { class: "hint" },
      `SCL was also held low for ${rounded(transfer.stretch_s * 1000, 4)} ms in all, which is not drawn.`));
}
