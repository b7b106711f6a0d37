// Chooses which of a rig's quantities get a plot, and puts the others into words.

/**
 * @typedef {number[]} Runs first bucket, count of buckets, low and high; repeated
 * @typedef {{bucket_s: number, voltage_mv: Runs, current_ma: Runs, charge_pct: Runs, temp_c: Runs,
 *   gauges: {name: string, charge_pct: Runs}[]}} Cell
 * @typedef {{label: string, colour: string, runs: Runs}} Curve
 * @typedef {{key: string, name: string, unit: string, label: string, colour: string, leastSpan: number,
 *   leastMove: number, decimals: number}} Quantity
 * @typedef {{title: string, bucket_s: number, curves: Curve[], quantity?: Quantity}} Panel
 */

/**
 * A plot's axis covers at least leastSpan. Less than leastMove is no movement: a gauge's own supply does that much.
 * @type {Quantity[]}
 */
const QUANTITIES = [
  { key: "voltage_mv", name: "Voltage", unit: "mV", label: "terminals", colour: "#1565c0",
    leastSpan: 10, leastMove: 5, decimals: 0 },
  { key: "current_ma", name: "Current", unit: "mA", label: "into the cell", colour: "#00838f",
    leastSpan: 0.01, leastMove: 0.5, decimals: 1 },
  { key: "charge_pct", name: "Charge", unit: "%", label: "true", colour: "#43a047",
    leastSpan: 4, leastMove: 1.5, decimals: 0 },
  { key: "temp_c", name: "Temperature", unit: "°C", label: "of the cell", colour: "#795548",
    leastSpan: 2, leastMove: 0.1, decimals: 1 },
];
const GAUGE_COLOURS = ["#c2338b", "#8a6d00", "#555555"];

/** @type {(curves: Curve[]) => number[]} the least and the greatest value */
function extentOf(curves) {
  const values = curves.flatMap(({ runs }) => runs.filter((_, index) => index % 4 >= 2));
  return [Math.min(...values), Math.max(...values)];
}

/** @type {(panel: Panel) => boolean} */
const hasMoved = ({ curves, quantity }) => curves.some((curve) => {
  const [low, high] = extentOf([curve]);
  return high - low >= quantity.leastMove;
});

/** @type {(cell: Cell, prefix: string) => Panel[]} */
function panelsOf(cell, prefix) {
  const reported = cell.gauges.filter((gauge) => gauge.charge_pct.length).map(({ name, charge_pct }, index) => (
    { label: `reported by ${name}`, colour: GAUGE_COLOURS[index % GAUGE_COLOURS.length], runs: charge_pct }));
  return QUANTITIES.map((quantity) => {
    const { key, name, unit, label, colour } = quantity;
    const curves = [{ label, colour, runs: cell[key] }, ...(key === "charge_pct" ? reported : [])];
    return { title: `${prefix}${name}, ${unit}`, bucket_s: cell.bucket_s, curves, quantity };
  });
}

/** @type {(panel: Panel) => string} such as "charge 60 % (58 % reported by the gauge)" */
function steadyValue({ curves: [own, ...reported], quantity: { name, unit, decimals } }) {
  const valueOf = ({ runs }) => `${Number(runs.at(-1).toFixed(decimals))} ${unit}`;
  const asides = reported.map((curve) => ` (${valueOf(curve)} ${curve.label})`);
  return `${name.toLowerCase()} ${valueOf(own)}${asides.join("")}`;
}

/**
 * @param {Recording} recording
 * @param {boolean} onlyMoved otherwise only a steady temperature is left out
 * @returns {{panels: Panel[], sentences: string[]}}
 */
function choosePanels({ cells, length_s }, onlyMoved) {
  const panels = [], sentences = [];
  cells.forEach((cell, index) => {
    const all = panelsOf(cell, cells.length > 1 ? `Cell ${index + 1}: ` : "");
    const steady = all.filter((panel) => (onlyMoved || panel.quantity.key === "temp_c") && !hasMoved(panel));
    panels.push(...all.filter((panel) => !steady.includes(panel)));
    if (!onlyMoved || steady.length === 0) return;
    const subject = cells.length > 1 ? `Cell ${index + 1}` : "The cell";
    const verb = steady.length < all.length ? "was otherwise steady" : "was steady";
    sentences.push(`${subject} ${verb}: ${steady.map(steadyValue).join(", ")}.`);
  });
  if (onlyMoved && panels.length === 0) panels.push({ title: "", bucket_s: length_s, curves: [] });
  return { panels, sentences };
}
