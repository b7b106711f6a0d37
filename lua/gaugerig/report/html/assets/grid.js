// A sweep's grid of transfers and fault kinds.

/**
 * @typedef {{count: number, reached_count: number, findings: {id: string, case: string}[]}} GridCell
 * @typedef {{name: string, cells: Object<string, GridCell>}} GridRow
 * @typedef {{kinds: string[], rows: GridRow[], others: GridRow[]}} Grid
 */

/** @type {(cell: GridCell|undefined, reveal: (id: string) => void) => HTMLElement} */
function gridCellView(cell, reveal) {
  if (!cell) return html("td");
  const { count, reached_count, findings } = cell;
  const title = [`${reached_count} of ${count} cases reached`, ...findings.map((each) => `${each.id}, ${each.case}`)]
    .join("\n");
  if (findings.length === 0) {
    return html("td", { class: reached_count ? "clean" : "unreached", title }, reached_count ? "✓" : "–");
  }
  const button = html("button", {}, String(findings.length));
  button.onclick = () => reveal(findings[0].id);
  return html("td", { class: "hit", title }, button);
}

/** @type {(grid: Grid, reveal: (id: string) => void) => HTMLElement} */
function gridView({ kinds, rows, others }, reveal) {
  const rowView = (row, columns) => html("tr", {}, html("th", { scope: "row" }, row.name),
    ...columns.map((kind) => gridCellView(row.cells[kind], reveal)));
  return html("section", {}, html("h2", {}, "Sweep"),
    html("p", { class: "hint" }, "✓ no finding   – not reached   A number counts the cases with a finding. " +
      "An empty cell does not apply."),
    html("div", { class: "grids" },
      rows.length > 0 && html("table", { class: "grid" },
        html("thead", {}, html("tr", {}, html("td"),
          ...kinds.map((kind) => html("th", { scope: "col" }, html("span", {}, kind))))),
        html("tbody", {}, ...rows.map((row) => rowView(row, kinds)))),
      html("table", { class: "grid" }, html("tbody", {}, ...others.map((row) => rowView(row, ["all"]))))));
}
