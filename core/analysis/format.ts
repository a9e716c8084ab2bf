/** Numbers as people read them. The same in every locale, so that reports can be compared. */

export function formatCount(count: number | string): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** At most `digits` decimals, with no trailing zeros. */
export function formatDecimal(value: number, digits = 2): string {
  return String(Number(value.toFixed(digits)));
}

/** Never rounds an incomplete figure up to 100%, nor a positive one down to 0%. */
export function formatPercent(percent: number): string {
  const shown = percent > 0 && percent < 100 ? Math.min(Math.max(percent, 0.01), 99.99) : percent;
  return `${formatDecimal(shown)}%`;
}

export function percentOf(part: number, whole: number): number {
  return whole === 0 ? 0 : (100 * part) / whole;
}

/** Where there is nothing to cover, all of it is covered. */
export function percentCovered(part: number, whole: number): number {
  return whole === 0 ? 100 : percentOf(part, whole);
}

const TIME_UNITS: [name: string, seconds: number][] = [
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 1e-3],
  ["µs", 1e-6],
];

export function formatSeconds(seconds: number): string {
  const [unit, size] = TIME_UNITS.find(([, least]) => seconds >= least) ?? ["ns", 1e-9];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

/** "1 escape", "2 escapes". */
export function plural(count: number, singular: string, many = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : many}`;
}

/** "a, b and 3 more", with at most `most` of the names. */
export function listSome(names: string[], most: number): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${formatCount(rest)} more` : "");
}

/** An integer as JSON holds it exactly: a number up to 2^53, a decimal string above. */
export function exactInteger(value: bigint): number | string {
  return value <= BigInt(Number.MAX_SAFE_INTEGER) ? Number(value) : value.toString();
}

export function formatInstant(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
