// The inputs and results that differ between two dates, or two versions of one.
import { label, signed } from '../format.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { NO_PERIOD, period } from '../parts/period.js';
import { table } from '../parts/table.js';

const SCOPES = ['book', 'counterparty', 'netting_set', 'trade', 'sector', 'name', 'index', 'limit'];
const ADJUSTMENTS = ['cva', 'dva', 'bccva', 'fca', 'fba', 'fva', 'colva', 'mva', 'kva', 'xva'];

const relativeChange = column.numeric(
  'Change %', ({ before, change }) => before && change !== null ? 100 * change / Math.abs(before) : null, value => signed(value));

export function diff(page) {
  const span = period(page);
  if (!span) return { title: 'What changed', instead: NO_PERIOD };

  // The whole answer would hold every bucket of every sensitivity.
  const rows = page.once('diff', { ...span.parameters, headlines: true });
  const where = includes => async () => (await rows()).filter(row => includes(row.section));
  const note = column.text('Note', 'note');
  const change = column.change('Change', 'change');
  const results = (title, empty, includes) => card({
    title,
    note: 'largest change first',
    empty,
    part: table([
      column.subject('Id'), column.minor(column.text('Scope', row => label(row.scope))),
      column.text('Measure', row => `${label(row.item)} ${row.risk_factor ?? ''}`.trim()), column.currency,
      column.minor(column.amount('Before', 'before')), column.amount('After', 'after'), change, relativeChange, note,
    ], { largest: change }),
    load: async () => (await rows()).filter(row => SCOPES.includes(row.section) && includes(row))
      .map(row => ({ ...row, scope: row.section })),
  });

  // The live results lack what only a close computes, which is no change.
  const isOther = row => ![...ADJUSTMENTS, 'pv'].includes(row.item) && !(page.isLive && row.note === 'removed');
  return {
    title: 'What changed',
    cards: [
      span.chooser,
      card({
        title: 'Book and settings',
        empty: 'No row has changed.',
        part: table([
          column.text('Table', 'section'), column.text('Id', 'id'), column.text('Column', 'item'),
          column.prose('Before', 'before'), column.prose('After', 'after'), note, column.origin,
        ], { size: 8 }),
        load: where(section => section !== 'quotes' && !SCOPES.includes(section)),
      }),
      card({
        title: 'Quotes',
        empty: 'No quote has changed.',
        part: table([
          column.text('Name', 'id'), column.text('Kind', 'item'), column.text('Tenor', 'bucket'),
          column.text('Terms', 'risk_factor'), ...['before', 'after', 'change'].map(field => column.numeric(label(field), field)),
          note, column.origin,
        ]),
        load: where(section => section === 'quotes'),
      }),
      results('Adjustments', 'No adjustment has changed.', row => ADJUSTMENTS.includes(row.item)),
      results('Present values', 'No present value has changed.', row => row.item === 'pv'),
      results('Other figures', 'No other total, risk or limit has changed.', isOther),
    ],
  };
}
