// A rig's plots and marks, on one time axis that zooms.

const TIME_UNITS = [["y", 31557600], ["d", 86400], ["h", 3600], ["min", 60], ["s", 1], ["ms", 1e-3]];
const MOST_BOLD_LINES = 20;

/** @type {(length_s: number) => [string, number]} */
const timeUnit = (length_s) => TIME_UNITS.find(([, unit_s]) => length_s >= 3 * unit_s) ?? TIME_UNITS.at(-1);

/** @type {(value: number, digitCount?: number) => string} */
const rounded = (value, digitCount = 6) => String(Number(value.toPrecision(digitCount)));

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
function flatRange({ curves, quantity }) {
  if (!quantity) return [0, 1];
  const [low, high] = extentOf(curves), { leastSpan } = quantity;
  return high - low < leastSpan ? [(low + high - leastSpan) / 2, (low + high + leastSpan) / 2] : null;
}

/**
 * @param {HTMLElement} parent in the document, since a graph takes its size from it
 * @param {Recording} recording
 * @param {boolean} onlyMoved
 */
function addPlot(parent, recording, onlyMoved) {
  const { cells, length_s } = recording, lanes = lanesOf(recording), captions = captionsOf(lanes);
  if (length_s === 0 || (cells.length === 0 && lanes.length === 0)) return;
  const { panels, sentences } = choosePanels(recording, onlyMoved);
  const heading = panels.some(({ quantity }) => quantity) ? "Plot" : "Time line";
  const [unit, unit_s] = timeUnit(length_s);
  const whole = [0, length_s / unit_s];
  const graphs = [], laneBox = html("div"), shown = html("span", { class: "shown" });
  const reset = html("button", {}, "Show all");
  const box = html("div", { class: "plot" }, html("div", { class: "bar" }, html("h3", {}, heading), shown,
    html("span", { class: "hint" }, "Drag to zoom, shift-drag to pan"), reset), laneBox);
  parent.append(box, ...sentences.map((sentence) => html("p", { class: "steady" }, sentence)));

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
    for (const strip of box.querySelectorAll(".captions")) placeCaptions(strip, captions, toPx);
    shown.textContent = `${rounded(from, 4)} to ${rounded(to, 4)} ${unit}`;
  }

  /** @type {(context: CanvasRenderingContext2D, area: Object, graph: Dygraph) => void} */
  function drawMarks(context, area, graph) {
    for (const { kind, marks } of lanes) {
      // Lines for a pin that changes all the time would hide the curves.
      const isCrowded = marks.length > MOST_BOLD_LINES;
      if (isCrowded && kind !== "fault") continue;
      context.fillStyle = MARK_COLOURS[kind] + (isCrowded ? "30" : "70");
      for (const mark of marks) context.fillRect(graph.toDomXCoord(timeOf(mark) / unit_s) - 0.5, area.y, 1, area.h);
    }
    context.fillStyle = MARK_COLOURS.fault;
    for (const { time_s } of captions) {
      context.fillRect(Math.round(graph.toDomXCoord(time_s / unit_s)) - 1, area.y, 2, area.h);
    }
  }

  for (const panel of panels) {
    const isLast = panel === panels.at(-1), rows = rowsOf(panel, length_s, unit_s);
    const keys = panel.curves.map(({ colour, label }) => html("span", { style: `color: ${colour}` }, label));
    const isTimeLine = !panel.quantity, heightPx = (isTimeLine ? 25 : 95) + (isLast ? 20 : 0);
    const canvas = html("div", { class: "graph", style: `height: ${heightPx}px` });
    const pointer = html("span", { class: "hint" });
    box.append(html("div", { class: "key" }, html("b", {}, panel.title), ...keys, pointer),
      html("div", { class: "captions" }), canvas);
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
        y: { axisLabelWidth: AXIS_WIDTH_PX, pixelsPerLabel: 22, drawGrid: !isTimeLine,
          axisLabelFormatter: (value) => isTimeLine ? "" : rounded(value) },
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
