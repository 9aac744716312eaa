// Spells numbers as the Python side does, and picks round ones for axes.

const twoDecimals = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

const amount = (value) => (Math.abs(value) < 1 ? threeDigits : twoDecimals).format(value);
const counted = (count, singular, plural = `${singular}s`) =>
  `${amount(count)} ${count === 1 ? singular : plural}`;
const sum = (values) => values.reduce((total, value) => total + value, 0);
// Spreading a long list into Math.max overflows the stack.
const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);

/** The least of 1, 2, 5, 10, 20... (or 0.5, 0.2...) that is at least `rough`. */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
}

/** `first`, `first + step` and so on, as far as `last`. */
function steps(first, last, step) {
  const length = Math.floor((last - first) / step + 1e-9) + 1;
  return Array.from({ length }, (_, index) => first + index * step);
}
