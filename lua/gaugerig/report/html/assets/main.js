// Lays out the report.

/**
 * @typedef {{length_s: number, cells: Cell[], lanes: Lane[], marks?: Mark[], events: ShownEvent[],
 *   event_count: number}} Recording
 * @typedef {Object} Item what page.lua calls a gaugerig.ReportItem
 * @typedef {Object} Report what page.lua calls a gaugerig.Report
 */

// Each open item draws its plots, which would be slow for hundreds.
const OPEN_AT_FIRST = 3;

/** @type {(body: HTMLElement, item: Item, onlyMoved: boolean) => void} */
function fillItem(body, item, onlyMoved) {
  const { messages, warnings = [], sources = [], recordings = [] } = item;
  body.append(...messages.map((text) => html("pre", { class: item.is_failure ? "message" : "" }, text)),
    ...warnings.map((text) => html("pre", { class: "warning" }, `Warning: ${text}`)));
  if (sources.length > 0) {
    body.append(html("h3", {}, "In the firmware"), html("pre", { class: "sources" }, sources.join("\n")));
  }
  recordings.forEach((recording, index) => {
    if (recordings.length > 1) body.append(html("h2", {}, `Rig ${index + 1}`));
    addPlot(body, recording, onlyMoved);
    addEvents(body, recording, item.is_failure);
  });
  if (item.output) body.append(html("h3", {}, "Output"), html("pre", { class: "output" }, item.output));
  if (item.repeat_command) {
    body.append(html("h3", {}, "Repeat with"), html("pre", { class: "repeat" }, item.repeat_command));
  }
}

/** @type {(item: Item, index: number, onlyMoved: boolean) => HTMLDetailsElement} */
function itemView(item, index, onlyMoved) {
  const body = html("div", { class: "body" });
  const view = html("details", { id: anchorOf(index) }, html("summary", {}, statusView(item.status),
    html("span", { class: "name" }, item.name), html("span", { class: "hint" }, item.place)), body);
  view.addEventListener("toggle", () => fillItem(body, item, onlyMoved), { once: true });
  return view;
}

/** @param {Report} report */
function showReport({ title, overview = false, totals, items, notes, coverage, grid }) {
  const views = items.map((item, index) => itemView(item, index, overview));
  /** @param {number} index */
  function reveal(index) {
    const view = views[index];
    if (!view) return;
    view.open = true;
    // The page may be too short to scroll there until the item has been filled.
    view.addEventListener("toggle", () => view.open && view.scrollIntoView(), { once: true });
    view.scrollIntoView();
  }
  const noteViews = notes.map(({ heading, lines }) => lines.length > 0 && html("section", { class: "note" },
    html("h2", {}, heading), html("ul", {}, ...lines.map((line) => html("li", {}, line)))));
  const coverageView = coverage && html("p", {}, coverage);
  document.title = title;
  fill(document.body, {}, [
    html("header", {}, html("h1", {}, title),
      ...totals.map(({ status, count }) => statusView(count ? status : "passed", `${count} ${status}`))),
    ...(overview ? [overviewView(items, reveal), ...noteViews, coverageView, ...views]
      : [coverageView, ...views, ...noteViews]),
    grid && gridView(grid, (name) => reveal(items.findIndex((item) => item.name === name))),
  ]);
  views.slice(0, OPEN_AT_FIRST).forEach((view, index) => {
    view.open = items[index].is_failure || items.length === 1;
  });
  reveal(views.findIndex((view) => `#${view.id}` === location.hash));
}

showReport(JSON.parse(document.getElementById("report").textContent));
