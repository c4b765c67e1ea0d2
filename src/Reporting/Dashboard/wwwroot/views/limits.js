// The limits against their figures.
import { link } from '../address.js';
import { h } from '../dom.js';
import { label, number, quantity } from '../format.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { statusBadge } from '../parts/figure.js';
import { table } from '../parts/table.js';

const STATES = ['within', 'unchecked', 'breached'];
const NO_LIMITS = 'No limit is stored for this date. Post some to /api/v1/limits.';

export const limits = page => ({
  title: 'Limits',
  cards: [card({
    title: 'Limits',
    note: page.isLive ? 'those on stresses, profiles and capital are as at the last close' : '',
    empty: NO_LIMITS,
    part: table([
      column.text('Limit', 'limit'), state, column.subject('Of'), usage,
      column.text('Measure', row => label(row.measure)),
      column.text('Part', row => [row.risk_factor, row.bucket].filter(Boolean).join(' ')), column.currency,
      column.result('Value', row => row), column.numeric('Min', 'min'), column.numeric('Max', 'max'),
      column.amount('Headroom', 'headroom'), checkedAt(page), column.status, column.minor(column.reason),
    ], { size: 20 }),
    load: async () => worstFirst(await page.read('limits', page.asOf)),
  })],
});

/** The overview's card lists the limits that are breached or unchecked. */
export function breaches(page) {
  let checks = [];
  return card({
    title: 'Limit breaches',
    note: () => checks.length > 0 && h('a', { href: link('limits') }, `all ${number(checks.length)} checks`),
    empty: () => checks.length > 0 ? '✓ Every limit is kept.' : NO_LIMITS,
    part: table([
      column.text('Limit', 'limit'), state, column.prose('Why', 'why'), column.currency, column.amount('Headroom', 'headroom'),
      checkedAt(page), column.status,
    ], { size: 5 }),
    async load() {
      checks = page.isLive ? await page.read('limits') : await storedChecks(page);
      const open = checks.filter(check => check.state !== 'within');
      return worstFirst(open.map(check => ({ ...check, why: page.isLive ? why(check) : check.reason })));
    },
  });
}

/** A close has its checks among its results. They are much quicker to read than to make again. */
async function storedChecks(page) {
  return (await page.results({ scope: 'limit', measure: 'limit_headroom' }))
    .map(row => ({ ...row, limit: row.id, headroom: row.value, state: stateOf(row.value) }));
}

function why({ id, measure, risk_factor, bucket, value, min, max, currency, reason }) {
  if (value === null) return id ? `${id}: ${reason}` : reason;
  const [side, bound] = max !== null && value > max ? ['above', max] : ['below', min];
  const figure = [id, measure, risk_factor, bucket].filter(Boolean).join(' ');
  return `${figure} is ${quantity(value, currency)}, ${side} ${quantity(bound, currency)}`;
}

const worstFirst = checks => checks.toSorted((a, b) => state.rank(b) - state.rank(a) || b.usage_pct - a.usage_pct);

export function stateOf(headroom) {
  if (headroom === null) return 'unchecked';
  return headroom < 0 ? 'breached' : 'within';
}

export const state =
  { ...column.text('State', 'state'), rank: row => STATES.indexOf(row.state), cell: row => statusBadge(row.state) };

const checkedAt = page => column.text('Close of', row => page.isLive && row.version ? row.date : null);

const usage = column.numeric('Used %', 'usage_pct', value => value !== null
  && [number(value), h('meter', { min: 0, max: 101, low: 80, high: 100, optimum: 0, value, 'aria-hidden': 'true' })]);
