// Lays out the report.

/**
 * @typedef {{length_s: number, cells: Cell[], lanes: Lane[], events: ShownEvent[], event_count: number}} Recording
 * @typedef {{name: string, status: string, is_failure: boolean, place: string, messages: string[], warnings: string[],
 *   output?: string, command?: string, recordings: Recording[]}} Item a test or a finding
 * @typedef {{title: string, totals: {status: string, count: number}[], items: Item[],
 *   notes: {heading: string, lines: string[]}[], coverage?: string, grid?: Grid}} Report
 */

// Each open item draws its plots, which would be slow for hundreds.
const OPEN_AT_FIRST = 3;

/** @type {(body: HTMLElement, item: Item) => void} */
function fillItem(body, item) {
  body.append(...item.messages.map((text) => html("pre", { class: item.is_failure ? "message" : "" }, text)),
    ...item.warnings.map((text) => html("pre", { class: "warning" }, `Warning: ${text}`)));
  item.recordings.forEach((recording, index) => {
    if (item.recordings.length > 1) body.append(html("h2", {}, `Rig ${index + 1}`));
    addPlot(body, recording);
    addEvents(body, recording, item.is_failure);
  });
  if (item.output) body.append(html("h3", {}, "Output"), html("pre", { class: "output" }, item.output));
  if (item.command) body.append(html("h3", {}, "Repeat with"), html("pre", {}, item.command));
}

/** @type {(item: Item) => HTMLDetailsElement} */
function itemView(item) {
  const body = html("div", { class: "body" });
  const view = html("details", {}, html("summary", {}, html("span", { class: `status ${item.status}` }, item.status),
    html("span", { class: "name" }, item.name), html("span", { class: "hint" }, item.place)), body);
  view.addEventListener("toggle", () => fillItem(body, item), { once: true });
  return view;
}

/** @param {Report} report */
function showReport({ title, totals, items, notes, coverage, grid }) {
  const views = items.map(itemView);
  /** @param {string} name */
  function reveal(name) {
    const view = views[items.findIndex((item) => item.name === name)];
    if (!view) return;
    view.open = true;
    view.scrollIntoView();
  }
  document.title = title;
  fill(document.body, {}, [
    html("header", {}, html("h1", {}, title), ...totals.map(({ status, count }) =>
      html("span", { class: `status ${count ? status : "passed"}` }, `${count} ${status}`))),
    coverage && html("p", {}, coverage),
    ...views,
    ...notes.map(({ heading, lines }) => lines.length > 0 && html("section", {}, html("h2", {}, heading),
      html("ul", {}, ...lines.map((line) => html("li", {}, line))))),
    grid && gridView(grid, reveal),
  ]);
  views.slice(0, OPEN_AT_FIRST).forEach((view, index) => { view.open = items[index].is_failure || items.length === 1; });
}

showReport(JSON.parse(document.getElementById("report").textContent));
