// Asks for the quote of proposed trades or terms, and shows it: the charge, the ranking, the hedges and the limits.
import { post } from '../api.js';
import { h } from '../dom.js';
import { label, number, signed } from '../format.js';
import { Failure } from './card.js';
import * as column from './columns.js';
import { FieldError } from './fields.js';
import { statusBadge, worst } from './figure.js';
import { sections } from './sections.js';
import { table } from './table.js';
import { tiles } from './tiles.js';

const CHARGES = ['cva', 'dva', 'fva', 'colva', 'mva', 'kva', 'xva'];

const isLimit = row => row.measure.startsWith('limit_');
const isHedge = row => row.measure === 'cva_hedge_notional';
const isRisk = row => row.measure.startsWith('cva_') && !isHedge(row);
const isValue = row => !isLimit(row) && !isHedge(row) && !isRisk(row);

/**
 * Gives the rows of the quote. The trade gets an id that no stored trade has, which is then taken out of what is shown.
 * @param rank The netting sets to try the trade in.
 */
export async function askForQuote({ trade, nettingSet, rank }, signal) {
  const id = `quote-${Date.now()}`;
  const withoutId = text => text?.replaceAll(`trade ${id}`, 'trade').replaceAll(id, 'New trade');
  const proposal = { ...trade && { trades: [{ id, ...trade }] }, ...nettingSet && { netting_sets: [nettingSet] } };
  const answer = await post('what-if', { rank: rank?.join() }, proposal, signal)
    .catch(error => Promise.reject(error.status ? Object.assign(error, { message: withoutId(error.message) }) : error));
  const rows = answer.map(row => ({ ...row, version: null, reason: withoutId(row.reason), terms: withoutId(row.terms) }));
  if (rows.some(row => row.status !== 'failed')) return rows;

  const { reason } = rows[0];
  const suggestion = /did you mean .*?\?/.exec(reason);
  if (suggestion) throw new FieldError('name', `is ${trade.name}, which the book does not have; ${suggestion}`);
  throw new Failure([...new Set(reason.replaceAll('leaves out New trade: ', '').split('; '))].join('; '));
}

/** The market, the terms that were priced, and whatever puts the cheapest quote in doubt. */
export function quoteCaption([first]) {
  const { date, sequence, model, netting_set, terms, status, reason } = first;
  return [
    h('span', { class: 'line' }, h('b', {}, `Priced in ${netting_set}: `), `${terms}.`),
    h('span', { class: 'line' }, `On the market of ${date} at batch ${sequence}, under the ${model} model.`),
    reason && h('span', { class: 'line' }, status !== 'ok' && [statusBadge(status), ': '], reason),
  ];
}

export const quote = () => sections([
  { part: tiles(), select: headlines },
  {
    title: 'Counterparties',
    note: 'cheapest first, by the change in XVA less that in PV, in the reporting currency',
    part: table(rankingColumns, { size: 20, hasFilter: false }),
    select: ranking,
  },
  detail('Value and charges', 'an adjustment above 0 is a cost, except DVA and FBA', isValue),
  detail('Hedges', 'the change is the five-year protection to buy; below 0, to sell', isHedge),
  detail('Limits', 'a headroom below 0 is a breach', isLimit),
  detail('Risk of CVA', '', isRisk),
]);

function headlines(rows) {
  const ofFirst = rows.filter(row => row.netting_set === rows[0].netting_set);
  const tile = (words, measure) => ofFirst.filter(row => row.measure === measure).map(row => ({
    label: words,
    value: signed(row.change, row.currency),
    unit: row.currency,
    badge: row.status !== 'ok' && statusBadge(row.status),
    remark: row.running_bp !== null && `or ${number(row.running_bp, 2)} bp a year`,
  }));
  const breaches = ofFirst.filter(row => row.measure === 'limit_headroom' && row.after < 0);
  return [
    ...tile('Charge up front (XVA)', 'xva'), ...tile('Change in CVA', 'cva'), ...tile('Change in PV', 'pv'),
    ...tile('Change in capital', 'capital'),
    ...breaches.map(row => ({ label: 'Limit', value: statusBadge('breached'), remark: row.risk_factor })),
  ];
}

function ranking(rows) {
  const sets = [...Map.groupBy(rows, row => row.netting_set).values()].map(same => ({
    ...worst(same.filter(isValue)),
    currency: same[0].currency,
    changes: Object.fromEntries(same.filter(isValue).map(row => [row.measure, row])),
    breaches: same.filter(row => row.measure === 'limit_headroom' && row.after < 0).map(row => row.risk_factor).join(', '),
  }));
  return sets.length > 1 ? sets : [];
}

const rankingColumns = [
  column.subject('Netting set', 'netting_set', 'netting_set'), column.numeric('Rank', 'rank'), column.currency,
  ...['pv', ...CHARGES].map(measure => column.change(label(measure), set => set.changes[measure]?.change)),
  column.numeric('Running bp', set => set.changes.xva?.running_bp, value => number(value, 2)),
  column.text('Breaches', 'breaches'), column.status,
  column.prose('Reason', set => set.status !== 'ok' ? set.reason : null),
  column.minor(column.prose('Agreement', set => set.terms?.split('. With ').at(-1))),
];

const detail = (title, note, includes) => ({
  title,
  note,
  select: rows => rows.filter(includes),
  part: table(rows => [
    rows.some(row => row.netting_set !== rows[0].netting_set) && column.text('Netting set', 'netting_set'),
    column.text('Measure', row => `${label(row.measure)} ${row.risk_factor ?? ''}`.trim()), column.unitOfRow,
    column.minor(column.amount('Before', 'before')), column.amount('After', 'after'), column.change('Change', 'change'),
    column.minor(column.amount('Std error', 'std_error')), column.numeric('Running bp', 'running_bp', value => number(value, 2)),
    column.status, includes === isLimit && column.reason,
  ].filter(Boolean), { size: 18 }),
});
