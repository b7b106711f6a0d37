// What happened when: a row of marks for each sort of event, and captions for the faults.

/**
 * @typedef {{line: string, count: number, label?: string}} LaneMark its line starts with the time
 * @typedef {{kind: "violation"|"fault"|"pin", name: string, marks: LaneMark[]}} Lane
 * @typedef {{time_s: number, label: string}} Mark
 */

const MARK_COLOURS = { violation: "#c62828", fault: "#d97706", pin: "#6d4fc2" };
const AXIS_WIDTH_PX = 130;
const CAPTION_ROWS = 4, CAPTION_HEIGHT_PX = 15, CAPTION_GAP_PX = 6;

/** @type {(mark: LaneMark) => number} */
const timeOf = ({ line }) => parseFloat(line);

/** @type {(recording: Recording) => Lane[]} with the recording's own marks among the faults */
function lanesOf({ lanes, marks = [] }) {
  if (marks.length === 0) return lanes;
  const given = marks.map(({ time_s, label }) => ({ line: `${time_s.toFixed(6)}  ${label}`, count: 1, label }));
  const injected = lanes.find(({ kind }) => kind === "fault")?.marks ?? [];
  const faults = [...given, ...injected].sort((a, b) => timeOf(a) - timeOf(b));
  return [{ kind: "fault", name: "faults", marks: faults }, ...lanes.filter(({ kind }) => kind !== "fault")];
}

/** @type {(lanes: Lane[]) => Mark[]} each given mark, and the first strike of each kind of fault */
function captionsOf(lanes) {
  const captions = [], byFault = new Map();
  for (const mark of lanes.find(({ kind }) => kind === "fault")?.marks ?? []) {
    const label = mark.label ?? mark.line.match(/(?<=\()fault: \w+/g)?.join(", ") ?? "fault";
    const caption = (!mark.label && byFault.get(label)) || { time_s: timeOf(mark), label, count: 0 };
    if (caption.count === 0) captions.push(caption);
    if (!mark.label) byFault.set(label, caption);
    caption.count += mark.count;
  }
  return captions.map(({ time_s, label, count }) => (
    { time_s, label: count > 1 ? `${label}, ${count.toLocaleString("en")} times from here` : label }));
}

/**
 * Each caption takes the lowest row in which it fits, and has a stem down to the plot.
 * @type {(strip: HTMLElement, captions: Mark[], toPx: (time_s: number) => number) => void}
 */
function placeCaptions(strip, captions, toPx) {
  const widthPx = strip.clientWidth, rowEndsPx = [];
  strip.replaceChildren();
  for (const { time_s, label } of captions) {
    const x = Math.round(toPx(time_s));
    if (x < AXIS_WIDTH_PX || x > widthPx) continue;
    const view = strip.appendChild(html("div", { class: "caption" }, html("span", {}, label)));
    const ownPx = view.offsetWidth, isFlipped = x + ownPx > widthPx, leftPx = isFlipped ? x - ownPx : x - 1;
    const row = [...rowEndsPx, -Infinity].findIndex((endPx) => endPx + CAPTION_GAP_PX <= leftPx);
    if (row >= CAPTION_ROWS) {
      view.remove();
      continue;
    }
    rowEndsPx[row] = leftPx + ownPx;
    view.classList.toggle("flipped", isFlipped);
    Object.assign(view.style, { left: `${leftPx}px`, height: `${(row + 1) * CAPTION_HEIGHT_PX}px` });
  }
  strip.style.height = `${rowEndsPx.length * CAPTION_HEIGHT_PX}px`;
}

/** @type {(lane: Lane, toPx: (time_s: number) => number, widthPx: number) => HTMLElement} */
function laneView(lane, toPx, widthPx) {
  const ticks = lane.marks.map((mark) => {
    const { line, count } = mark, x = toPx(timeOf(mark));
    if (x < AXIS_WIDTH_PX || x > widthPx) return false;
    const title = line.trim() + (count > 1 ? `\nand ${count - 1} more` : "");
    const shape = { x: Math.round(x) - 2, y: 2, width: 4, height: 13 };
    return svg("rect", { class: "mark", ...shape, fill: MARK_COLOURS[lane.kind] }, svg("title", {}, title));
  });
  return svg("svg", { class: `lane ${lane.kind}`, width: widthPx, height: 17 },
    svg("text", { x: AXIS_WIDTH_PX, y: 13 }, lane.name),
    svg("line", { x1: AXIS_WIDTH_PX + 10, x2: widthPx, y1: 8.5, y2: 8.5 }), ...ticks);
}
