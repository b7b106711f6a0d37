// The table of a rig's recent events, and the waveform of the one that is chosen.

/** @typedef {{line: string, transfer?: Transfer, follows_gap?: boolean, blame?: string}} ShownEvent */

/** @type {(event: ShownEvent) => string[]} time, source and the rest */
const columnsOf = ({ line }) => line.match(/^\s*(\S+)\s+(\S+)\s*(.*)$/s).slice(1);

/** @type {(event: ShownEvent) => boolean} */
function isProblem(event) {
  const { transfer } = event, [, source, rest] = columnsOf(event);
  if (transfer) return transfer.status !== "ok" || transfer.is_faulted || transfer.has_bad_crc;
  return source === "violation" || (source === "rig" && rest.includes("(fault: "));
}

/** @type {Object<string, (event: ShownEvent) => boolean>} */
const EVENT_FILTERS = {
  "All events": () => true,
  "Transfers": (event) => ["firmware", "script"].includes(columnsOf(event)[1]),
  "Problems": isProblem,
  "Firmware output": (event) => columnsOf(event)[1] === "printed",
};

/**
 * @param {HTMLElement} parent in the document, so that the table can scroll
 * @param {Recording} recording
 * @param {boolean} isFailure
 */
function addEvents(parent, { events, event_count }, isFailure) {
  if (events.length === 0) return;
  const chosen = html("div", { class: "chosen" }), count = html("span", { class: "count" }), body = html("tbody");
  const search = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter events" });
  const kind = html("select", { "aria-label": "Kind of event" },
    ...Object.keys(EVENT_FILTERS).map((name) => html("option", {}, name)));

  /** @type {(index: number, heading: string) => void} */
  function choose(index, heading) {
    rows.forEach((row, other) => row.classList.toggle("selected", other === index));
    chosen.replaceChildren(html("h3", {}, heading), html("code", {}, events[index].line.trim()),
      waveformView(events[index]));
  }

  const rows = events.map((event, index) => {
    const row = html("tr", {}, ...columnsOf(event).map((text) => html("td", {}, text)));
    row.classList.toggle("problem", isProblem(event));
    if (event.transfer) {
      row.tabIndex = 0;
      row.onclick = () => choose(index, "Chosen transfer");
      row.onkeydown = ({ key }) => key === "Enter" && row.click();
    }
    return row;
  });

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/);
    const gap = () => html("tr", { class: "gap" }, html("td", { colspan: 3 }, "events left out"));
    const matches = events.map((event) =>
      EVENT_FILTERS[kind.value](event) && words.every((word) => event.line.toLowerCase().includes(word)));
    body.replaceChildren(...rows.flatMap((row, index) =>
      [events[index].follows_gap && gap(), matches[index] && row].filter(Boolean)));
    count.textContent = `${matches.filter(Boolean).length} of ${event_count.toLocaleString("en")}`;
  }
  search.oninput = kind.onchange = filter;
  filter();

  const scroller = html("div", { class: "events" }, html("table", {},
    html("thead", {}, html("tr", {}, ...["Time, s", "Source", "Event"].map((name) => html("th", {}, name)))), body));
  parent.append(chosen, html("div", { class: "bar" }, html("h3", {}, "Recent events"), count,
    html("span", { class: "hint" }, "Click a transfer for its waveform"), kind, search), scroller);

  const blamed = isFailure ? events.findIndex((event) => event.blame) : -1;
  if (blamed >= 0) choose(blamed, events[blamed].blame);
  scroller.scrollTop = blamed >= 0 ? rows[blamed].offsetTop - scroller.clientHeight / 2 : scroller.scrollHeight;
}
