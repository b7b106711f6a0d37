// The list of findings with which a check's report opens.

/** @type {(index: number) => string} */
const anchorOf = (index) => `item-${index + 1}`;

/** @type {(status: string, text?: string) => HTMLElement} */
const statusView = (status, text = status) => html("span", { class: `status ${status.replaceAll(" ", "-")}` }, text);

/** @type {(items: Item[], reveal: (index: number) => void) => HTMLElement} */
function overviewView(items, reveal) {
  const rows = items.map(({ status, name, place, messages }, index) => {
    const link = html("a", { href: `#${anchorOf(index)}` }, name);
    link.onclick = () => reveal(index);
    return html("li", {}, statusView(status),
      html("div", {}, link, html("span", { class: "hint" }, place), html("p", {}, messages[0])));
  });
  return html("section", { class: "overview" }, html("h2", {}, "Findings"),
    rows.length > 0 ? html("ol", {}, ...rows) : html("p", {}, "None."));
}
