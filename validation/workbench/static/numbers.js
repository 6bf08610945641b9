// Numbers for people. Values arrive in mm, N, MPa and rad.

// For each base unit: a label, its size, and the value from which it is used.
const UNITS = {
  mm: [["nm", 1e-6, 0], ["µm", 1e-3, 1e-4], ["mm", 1, 0.01]],
  N: [["N", 1, 0], ["kN", 1e3, 1e3]],
  MPa: [["MPa", 1, 0], ["GPa", 1e3, 2e4]],
  rad: [["mrad", 1e-3, 0], ["deg", Math.PI / 180, Math.PI / 360]],
  "N*mm": [["N·mm", 1, 0], ["N·m", 1e3, 1e3]],
  1: [["", 1, 0]],
};

export function unitFor(unit, values) {
  const largest = Math.max(0, ...values.filter(Number.isFinite).map(Math.abs)) || 1;
  const choices = UNITS[unit] ?? [[unit.replaceAll("*", "·"), 1, 0]];
  const [label, size] = choices.findLast((choice) => largest >= choice[2]);
  return { label: label.replace("^2", "²").replace("^3", "³"), size };
}

const magnitude = (value) => Math.floor(Math.log10(Math.abs(value)));

export function figures(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  if (!rounded) return "0";
  const power = magnitude(rounded);
  const plain = power > -8 && power < 7;
  const text = plain ? rounded.toFixed(Math.max(digits - 1 - power, 0)) : rounded.toExponential(digits - 1);
  return text.replace("-", "−");
}

// A bound in per cent is rounded up, so that "within" it stays true.
export function bound(share) {
  const step = 10 ** (magnitude(100 * share) - 1);
  return `${share ? figures(Math.ceil((100 * share) / step - 1e-9) * step, 2) : 0} %`;
}

// A value ends at the same place as the two figures of its uncertainty.
export function measured(value, uncertainty, size) {
  if (!(uncertainty > 1e-13 * Math.abs(value))) return figures(value / size, 4);
  const bar = Number((uncertainty / size).toPrecision(2));
  const digits = value ? magnitude(value / size) - magnitude(bar) + 2 : 1;
  return `${figures(value / size, Math.min(Math.max(digits, 1), 8))} ± ${figures(bar, 2)}`;
}

export function percent(share) {
  const size = Math.abs(100 * share);
  const text = size < 10 ? size.toFixed(size < 1 ? 2 : 1) : figures(size, size < 100 ? 2 : 3);
  return `${Number(text) === 0 ? "" : share < 0 ? "−" : "+"}${text} %`;
}

// A value as it could be typed into its field.
export function typed(value, { unit, kind }, digits = 10) {
  if (value === "inf") return kind === "modulus" ? "rigid" : "flat";
  if (typeof value !== "number") return value ?? "";
  const { label, size } = unitFor(unit, [value]);
  return `${Number((value / size).toPrecision(digits))} ${label}`.trim();
}
