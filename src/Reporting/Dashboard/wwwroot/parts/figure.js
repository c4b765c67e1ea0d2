// One figure: a number that carries its status, and leads to its lineage.
import { link } from '../address.js';
import { h } from '../dom.js';
import { isNumber, quantity, unit } from '../format.js';

const SIGNS = { stale: '◷', repaired: '✎', partial: '◐', failed: '✕', outdated: '▲', unchecked: '▲', breached: '✕' };

export const severity = row => ['ok', 'stale', 'repaired', 'partial', 'failed'].indexOf(row.status);

/** The row whose status is worst. */
export const worst = rows => rows.reduce((a, b) => severity(b) > severity(a) ? b : a, rows[0] ?? { status: 'ok' });

export const statusBadge = status => h('span', { class: `status ${status}` }, [SIGNS[status], status].filter(Boolean).join(' '));

/** A summary's figure as a row of the results table, or undefined. */
export function figureOf(summary, measure) {
  const { date, version, scope, id, figures } = summary ?? {};
  return figures?.[measure] && { date, version, scope, id, measure, ...figures[measure] };
}

/** Rows of the results table as summaries, one for each key. */
export const pivot = (rows, keyOf) => [...Map.groupBy(rows, keyOf)].map(([key, same]) => ({
  ...worst(same),
  key,
  figures: Object.fromEntries(same.map(row => [row.measure, row])),
}));

export const isWhole = row => !row.risk_factor && !row.bucket;

export function figure(row, attributes = {}) {
  if (!row) return null;
  const { date, version, scope, id, measure, risk_factor, bucket, model, value, std_error, currency, status = 'ok' } = row;
  const asOf = version ? { date, version } : { date: null, version: null };
  const exact = isNumber(value) && `${value} ${unit(measure, currency)}`;
  const noise = isNumber(std_error) && `standard error ${quantity(std_error, currency)}`;
  return h('a', {
    class: 'figure',
    href: link('lineage', { ...asOf, scope, id, measure, risk_factor, bucket, model: row.official === false ? model : null }),
    title: [exact, noise, status !== 'ok' && status, row.reason].filter(Boolean).join('\n'),
    'data-measure': measure,
    'data-value': value,
    ...attributes,
  }, isNumber(value)
    ? [status !== 'ok' && h('span', { class: `status sign ${status}`, role: 'img', 'aria-label': status }, SIGNS[status]),
      quantity(value, currency)]
    : statusBadge('failed'));
}
