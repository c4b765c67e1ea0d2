// The order of buckets. One is a tenor such as 5Y, a date, or a word.

const YEARS = { D: 1 / 365, W: 7 / 365, M: 1 / 12, Y: 1 };
const YEAR = 365.25 * 86_400_000;

/** The length of a tenor in years, or NaN for any other text. */
export function tenorYears(text) {
  const [, count, span] = /^(\d+)([DWMY])$/.exec(text) ?? [];
  return count * YEARS[span];
}

/** Gives the years to the end of a tenor or to a date, or NaN for any other text. */
export function bucketYears(bucket, today) {
  const years = tenorYears(bucket);
  return Number.isNaN(years) ? (Date.parse(bucket) - Date.parse(today)) / YEAR : years;
}

/** The buckets of some rows, shortest first, and words last. */
export function bucketsOf(rows, today) {
  const length = bucket => Number.isNaN(bucketYears(bucket, today)) ? Number.MAX_VALUE : bucketYears(bucket, today);
  return [...new Set(rows.map(row => row.bucket).filter(Boolean))].sort((a, b) => length(a) - length(b));
}
