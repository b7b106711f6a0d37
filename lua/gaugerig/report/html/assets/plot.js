// A rig's voltage, current, charge and marks, on one time axis that zooms.

/**
 * @typedef {number[]} Runs first bucket, count of buckets, low and high; repeated
 * @typedef {{bucket_s: number, voltage_mv: Runs, current_ma: Runs, charge_pct: Runs,
 *   gauges: {name: string, charge_pct: Runs}[]}} Cell
 * @typedef {{kind: "violation"|"fault"|"pin", name: string, marks: {line: string, count: number}[]}} Lane
 * @typedef {{label: string, colour: string, runs: Runs}} Curve
 * @typedef {{title: string, bucket_s: number, leastSpan: number, curves: Curve[]}} Panel
 */

const TIME_UNITS = [["y", 31557600], ["d", 86400], ["h", 3600], ["min", 60], ["s", 1], ["ms", 1e-3]];
const MARK_COLOURS = { violation: "#c62828", fault: "#d97706", pin: "#6d4fc2" };
const GAUGE_COLOURS = ["#c2338b", "#8a6d00", "#555555"];
const AXIS_WIDTH_PX = 130;

/** @type {(length_s: number) => [string, number]} */
const timeUnit = (length_s) => TIME_UNITS.find(([, unit_s]) => length_s >= 3 * unit_s) ?? TIME_UNITS.at(-1);

/** @type {(value: number, digitCount?: number) => string} */
const rounded = (value, digitCount = 6) => String(Number(value.toPrecision(digitCount)));

/** @type {(cell: Cell, prefix: string) => Panel[]} */
function panelsOf(cell, prefix) {
  const { bucket_s, gauges } = cell;
  const panel = (title, leastSpan, ...curves) => ({ title: prefix + title, bucket_s, leastSpan, curves });
  const reported = gauges.filter((gauge) => gauge.charge_pct.length).map(({ name, charge_pct }, index) => (
    { label: `reported by ${name}`, colour: GAUGE_COLOURS[index % GAUGE_COLOURS.length], runs: charge_pct }));
  return [
    panel("Voltage, mV", 10, { label: "terminals", colour: "#1565c0", runs: cell.voltage_mv }),
    panel("Current, mA", 0.01, { label: "into the cell", colour: "#00838f", runs: cell.current_ma }),
    panel("Charge, %", 4, { label: "true", colour: "#43a047", runs: cell.charge_pct }, ...reported),
  ];
}

/**
 * A row for each bucket: its time, then [low, middle, high] or null for each curve.
 * @type {(panel: Panel, length_s: number, unit_s: number) => Array[]}
 */
function rowsOf({ curves, bucket_s }, length_s, unit_s) {
  const rows = Array.from({ length: Math.floor(length_s / bucket_s) + 2 },
    (_, index) => [index * bucket_s / unit_s, ...curves.map(() => null)]);
  curves.forEach(({ runs }, column) => {
    for (let at = 0; at < runs.length; at += 4) {
      const [first, count, low, high] = runs.slice(at, at + 4);
      for (const row of rows.slice(first, first + count)) row[column + 1] = [low, (low + high) / 2, high];
    }
  });
  return rows;
}

/**
 * Fills each bucket from its least to its greatest value, so that no peak is averaged away.
 * @param {{dygraph: Dygraph, points: Object[], drawingContext: CanvasRenderingContext2D, color: string,
 *   seriesIndex: number, seriesCount: number}} series
 */
function drawRanges({ dygraph, points, drawingContext, color, seriesIndex, seriesCount }) {
  // A broad first curve still shows behind a second that agrees with it.
  const halfPx = seriesCount > 1 && seriesIndex === 0 ? 1.8 : 0.8;
  drawingContext.fillStyle = color;
  points.slice(0, -1).forEach((point, index) => {
    if (!Number.isFinite(point.yval)) return;
    const top = dygraph.toDomYCoord(point.yval_plus), bottom = dygraph.toDomYCoord(point.yval_minus);
    // Whole pixels, or neighbours would leave stripes between them.
    const left = Math.round(point.canvasx), width = Math.max(Math.round(points[index + 1].canvasx) - left, 1);
    drawingContext.fillRect(left, top - halfPx, width, bottom - top + 2 * halfPx);
  });
}

/**
 * A fixed range for a curve that hardly moves, whose rounding would otherwise look like steps.
 * @type {(panel: Panel) => number[]|null}
 */
function flatRange({ curves, leastSpan }) {
  const values = curves.flatMap(({ runs }) => runs.filter((_, index) => index % 4 >= 2));
  const low = Math.min(...values), high = Math.max(...values);
  return high - low < leastSpan ? [(low + high - leastSpan) / 2, (low + high + leastSpan) / 2] : null;
}

/** @type {(lane: Lane, toPx: (time_s: number) => number, widthPx: number) => HTMLElement} */
function laneView(lane, toPx, widthPx) {
  const ticks = lane.marks.map(({ line, count }) => {
    const x = toPx(parseFloat(line));
    if (x < AXIS_WIDTH_PX || x > widthPx) return false;
    const title = line.trim() + (count > 1 ? `\nand ${count - 1} more` : "");
    return svg("rect", { class: "mark", x: Math.round(x) - 2, y: 2, width: 4, height: 13, fill: MARK_COLOURS[lane.kind] },
      svg("title", {}, title));
  });
  return svg("svg", { class: `lane ${lane.kind}`, width: widthPx, height: 17 },
    svg("text", { x: AXIS_WIDTH_PX, y: 13 }, lane.name),
    svg("line", { x1: AXIS_WIDTH_PX + 10, x2: widthPx, y1: 8.5, y2: 8.5 }), ...ticks);
}

/**
 * @param {HTMLElement} parent in the document, since a graph takes its size from it
 * @param {Recording} recording
 */
function addPlot(parent, { cells, lanes, length_s }) {
  if (length_s === 0 || (cells.length === 0 && lanes.length === 0)) return;
  const [unit, unit_s] = timeUnit(length_s);
  const whole = [0, length_s / unit_s];
  const graphs = [], laneBox = html("div"), shown = html("span", { class: "shown" });
  const reset = html("button", {}, "Show all");
  const box = html("div", { class: "plot" }, html("div", { class: "bar" }, html("h3", {}, "Plot"), shown,
    html("span", { class: "hint" }, "Drag to zoom, shift-drag to pan"), reset), laneBox);
  parent.append(box);

  let isFollowing = false;
  /** @param {number[]} range in the axis's unit */
  function show([from, to]) {
    if (isFollowing) return;
    isFollowing = true;
    for (const graph of graphs) {
      if (String(graph.xAxisRange()) !== String([from, to])) graph.updateOptions({ dateWindow: [from, to] });
    }
    isFollowing = false;
    const left = AXIS_WIDTH_PX + 10, width = box.clientWidth - left - 5;
    const toPx = (time_s) => graphs[0]?.toDomXCoord(time_s / unit_s) ?? left + width * time_s / length_s;
    laneBox.replaceChildren(...lanes.map((lane) => laneView(lane, toPx, box.clientWidth)));
    shown.textContent = `${rounded(from, 4)} to ${rounded(to, 4)} ${unit}`;
  }

  /** @type {(context: CanvasRenderingContext2D, area: Object, graph: Dygraph) => void} */
  function drawMarks(context, area, graph) {
    // Lines for a pin that changes all the time would hide the curves.
    for (const lane of lanes.filter(({ marks }) => marks.length <= 20)) {
      context.fillStyle = MARK_COLOURS[lane.kind] + "70";
      for (const { line } of lane.marks) {
        context.fillRect(graph.toDomXCoord(parseFloat(line) / unit_s) - 0.5, area.y, 1, area.h);
      }
    }
  }

  const panels = cells.flatMap((cell, index) => panelsOf(cell, cells.length > 1 ? `Cell ${index + 1}: ` : ""));
  for (const panel of panels) {
    const isLast = panel === panels.at(-1), rows = rowsOf(panel, length_s, unit_s);
    const keys = panel.curves.map(({ colour, label }) => html("span", { style: `color: ${colour}` }, label));
    const canvas = html("div", { class: "graph", style: `height: ${isLast ? 115 : 95}px` });
    const pointer = html("span", { class: "hint" });
    box.append(html("div", { class: "key" }, html("b", {}, panel.title), ...keys, pointer), canvas);
    /** @param {Array} [row] */
    const readOut = (row) => {
      pointer.textContent = row ? `at ${rounded(row[0])} ${unit}` : "";
      panel.curves.forEach(({ label }, index) => {
        const [low, , high] = row?.[index + 1] ?? [];
        keys[index].textContent = label + (low === undefined ? "" : low === high ? ` ${low}` : ` ${low} to ${high}`);
      });
    };
    graphs.push(new Dygraph(canvas, rows, {
      labels: ["time", ...panel.curves.map((_, index) => `curve ${index}`)],
      colors: panel.curves.map(({ colour }) => colour),
      customBars: true, plotter: drawRanges, legend: "never", highlightCircleSize: 0,
      dateWindow: whole, valueRange: flatRange(panel), yRangePad: 6, xRangePad: 2,
      gridLineColor: "#e3e6ea", gridLineWidth: 1, axisLineColor: "#b6bcc4", axisLabelFontSize: 11,
      axes: {
        x: { drawAxis: isLast, axisLabelWidth: 90, axisLabelFormatter: (time) => `${rounded(time, 8)} ${unit}` },
        y: { axisLabelWidth: AXIS_WIDTH_PX, pixelsPerLabel: 22, axisLabelFormatter: (value) => rounded(value) },
      },
      underlayCallback: drawMarks,
      highlightCallback: (_event, _time, _points, index) => readOut(rows[index]),
      unhighlightCallback: () => readOut(),
      drawCallback: (graph, isFirst) => isFirst || show(graph.xAxisRange()),
    }));
  }
  reset.onclick = () => graphs.forEach((graph, index) =>
    graph.updateOptions({ dateWindow: whole, valueRange: flatRange(panels[index]) }));
  show(graphs[0]?.xAxisRange() ?? whole);
}
