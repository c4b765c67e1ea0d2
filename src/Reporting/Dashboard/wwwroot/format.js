// Numbers, times and the names of measures, as people read them.

const fixed = digits => new Intl.NumberFormat('en-US', {
  minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: 'negative',
});
const FIXED = [0, 1, 2, 3, 4].map(fixed);
const SHORT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 5, signDisplay: 'negative' });
const GIVEN = new Intl.NumberFormat('en-US', { maximumFractionDigits: 6, signDisplay: 'negative' });

export const isNumber = value => typeof value === 'number';

export const number = (value, digits = 0) => isNumber(value) ? FIXED[digits].format(value) : '';

/** An amount is shown in whole units, and anything else with two decimals. */
export const quantity = (value, currency) => number(value, currency ? 0 : 2);

export function signed(value, currency) {
  const text = quantity(value, currency);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** Formats a tick of an axis, compactly if the axis reaches 10,000. */
export const short = (value, largest) => largest < 1e4
  ? GIVEN.format(value)
  : SHORT.format(value).replace('K', 'k').replace('M', 'm').replace('B', 'bn');

/** An input, with the digits that it came with. */
export const given = value => isNumber(value) ? GIVEN.format(value) : '';

export const clock = time => `${new Date(time).toISOString().slice(11, 19)} UTC`;

export const day = time => new Date(time).toISOString().slice(0, 10);

export const moment = time => `${day(time)} ${clock(time)}`;

export function duration(seconds) {
  if (seconds < 120) return `${number(seconds)} s`;
  return seconds < 7200 ? `${number(seconds / 60)} min` : `${number(seconds / 3600)} h`;
}

const LABELS = {
  default_probability_1y_pct: 'Default in 1Y',
  default_probability_5y_pct: 'Default in 5Y',
  conversion_probability_pct: 'Conversion probability',
  scva: 'Standalone capital',
  ba_cva_reduced: 'BA-CVA, reduced',
  ba_cva_full: 'BA-CVA, full',
  sa_cva: 'SA-CVA',
  add_on: 'Add-on',
  colva: 'ColVA',
  coco: 'CoCo',
  hedge_notional: '5Y CDS to buy',
  cva_hedge_notional: '5Y CDS to buy for CVA',
  net_hedge_notional: '5Y CDS still to buy',
  initial_margin_model: 'Modelled initial margin',
  distance_to_trigger_pct: 'Fall in assets to the trigger',
};
const CAPITALS = /\b(pv|fx|[cdfmkx]va|f[bc]a|bccva|cs01|ir01|cds|fra|epe|ene|pfe|ead|uti|usi|upi|lei|isin|cusip|sedol|figi)\b/g;

/** Any measure or column in words, so that a new one needs no change here. */
export function label(name) {
  const words = LABELS[name] ?? name.replace(/_(bp|pct)$/, '').replaceAll('_', ' ').replace(/(?<=[a-z]{3})01/, ' 01')
    .replace(CAPITALS, word => word.toUpperCase());
  return words[0].toUpperCase() + words.slice(1);
}

/** The unit is in the name; an amount has its currency. */
export const unit = (name, currency) => currency ?? (name.endsWith('_bp') ? 'bp' : name.endsWith('_pct') ? '%' : '');

/** A hedge in a row of its own may have a tenor, and is then the contract of that tenor. */
export const labelOf = ({ measure, bucket }) => bucket ? label(measure).replace(/^5Y /, '') : label(measure);

export const heading = name => `${label(name)} ${unit(name)}`.trim();
