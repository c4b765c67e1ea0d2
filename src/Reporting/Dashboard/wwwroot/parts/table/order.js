// The order of a table's rows. Amounts are compared in the reporting currency, and tenors by their length.
import { isNumber } from '../../format.js';
import { tenorYears } from '../../tenors.js';

const COLLATOR = new Intl.Collator('en', { numeric: true });

export const isBlank = value => value === null || value === undefined || value === '';

function keyOf(column, row, rates) {
  const value = (column.rank ?? column.value)(row);
  if (isNumber(value)) return value * (rates[column.currency?.(row)] ?? 1);
  return Number.isNaN(tenorYears(value)) ? value : tenorYears(value);
}

/** Numbers come before text, and blanks come last either way. */
export function sorted(rows, column, sign, rates) {
  function compare(a, b) {
    if (isBlank(a) || isBlank(b)) return isBlank(a) - isBlank(b);
    if (isNumber(a) !== isNumber(b)) return sign * (isNumber(b) - isNumber(a));
    return sign * (isNumber(a) ? a - b : COLLATOR.compare(a, b));
  }

  return rows.map(row => [keyOf(column, row, rates), row]).sort(([a], [b]) => compare(a, b)).map(([, row]) => row);
}

/** Sorts by absolute value. A figure that failed comes first, so that it is never hidden. */
export function largestFirst(rows, column, rates) {
  function size(row) {
    const key = keyOf(column, row, rates);
    return key === null ? Number.MAX_VALUE : Math.abs(key ?? 0);
  }

  return rows.map(row => [size(row), row]).sort(([a], [b]) => b - a).map(([, row]) => row);
}
