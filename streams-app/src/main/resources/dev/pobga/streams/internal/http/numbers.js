// Numbers, as a reader wants them.

const NONE = "–";

/** A gain under this share of the earnings is rounding error. */
export const TIE = 1e-9;

const written = (value, options) => value.toLocaleString("en", { ...options, signDisplay: "negative" }).replace("-", "−");

export const count = (value) => (value == null ? NONE : written(value));

export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

const isShort = (value) => Math.abs(value) < 1e7 && Math.abs(Number(value.toFixed(6)) - value) <= 1e-14 * Math.max(Math.abs(value), 1);

const CENTS = { minimumFractionDigits: 2, maximumFractionDigits: 2 };

/** An amount to act on. One that ends within six decimals is exact; any other has cents, and at least four digits. */
export function amount(value) {
  if (value == null) return NONE;
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return value.toExponential(3);
  if (isShort(value)) return written(value, { maximumFractionDigits: 6 });
  return written(value, size >= 10 ? CENTS : { maximumSignificantDigits: 4 });
}

/** An estimate, whose further digits would mean nothing. */
export function estimate(value) {
  if (value == null) return NONE;
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return value.toExponential(1);
  return written(value, size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export const signed = (value, write = amount) => (value > 0 ? "+" : "") + write(value);

export const percent = (share, digits = 1) => written(100 * share, { minimumFractionDigits: digits, maximumFractionDigits: digits }) + "%";

/** A gain's share. One that is too small for a decimal is not written as zero. */
export function gainShare(share) {
  if (Math.abs(share) < TIE) return "0%";
  return Math.abs(share) < 0.0005 ? signed(100 * share, (value) => written(value, { maximumSignificantDigits: 1 })) + "%" : signed(share, percent);
}

export const sum = (values) => values.reduce((total, value) => total + (value ?? 0), 0);

/** The difference of two amounts, without what rounding leaves behind. */
export function difference(now, before) {
  const size = Math.max(Math.abs(now), Math.abs(before));
  const digits = Math.min(100, Math.max(0, 11 - Math.ceil(Math.log10(size || 1))));
  return Number((now - before).toFixed(digits));
}

/** How far two amounts are apart, with the digits that they are shown with. */
export function distance(now, before) {
  const apart = Math.abs(difference(now, before));
  if (isShort(now) && isShort(before)) return amount(apart);
  return apart >= 0.01 && Math.max(now, before) >= 10 ? written(apart, CENTS) : estimate(apart);
}

/** An item's entry in a map from the service. An item may be named "constructor". */
export const entry = (map, name) => (map && Object.hasOwn(map, name) ? map[name] : null);

/** The same for a field of an outlook, where one number stands for every item. */
export const forItem = (given, name) => (typeof given === "number" ? given : entry(given, name));
