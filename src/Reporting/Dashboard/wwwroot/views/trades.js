// Every trade, and one trade's history.
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { allFigures, history, keyFigures, terms } from '../parts/subject.js';
import { table } from '../parts/table.js';

const ON_A_POOL = ['tranche', 'index_cds'];
const ON_RATES_OR_FX = [
  'swap', 'swaption', 'cap', 'floor', 'fra', 'basis_swap', 'cross_currency_swap', 'fx_forward', 'fx_option',
];

export const notional = { ...column.numeric('Notional', row => Number(row.terms.notional)), currency: row => row.terms.currency };

export const underlying = {
  ...column.term('name'),
  cell: ({ terms: { type, name } }) =>
    ON_RATES_OR_FX.includes(type) ? name : column.subjectName(ON_A_POOL.includes(type) ? 'index' : 'name', name),
};

export const trades = page => page.parameters.id ? trade(page, page.parameters.id) : {
  title: 'Trades',
  cards: [card({
    title: 'All trades',
    empty: 'No trade has a value at this date. Post trades to /api/v1/trades, or import them.',
    part: table([
      column.subject('Trade'),
      ...[
        column.term('type'), underlying, column.term('side'), notional, column.term('maturity'), column.term('book'),
        column.subject('Netting set', 'netting_set', row => row.terms.netting_set),
        column.term('counterparty'), column.term('trader'),
      ].map(column.minor),
      column.currency,
      ...column.measures('pv', 'cash_flow', 'cs01', 'ir01'), column.status,
    ], { size: 50 }),
    load: () => page.summaries('trade'),
  })],
};

const trade = (page, id) => ({
  title: `Trade ${id}`,
  cards: [
    keyFigures(page, 'trade', id, ['pv', 'cash_flow', 'cs01', 'ir01', 'jump_to_default', 'par_spread_bp', 'clean_price_pct']),
    history(page, 'trade', id, ['pv', 'clean_pv'], { title: 'Value' }),
    history(page, 'trade', id, ['cs01', 'ir01'], { title: 'Sensitivities' }),
    terms(page, 'trade', id),
    allFigures(page, 'trade', id),
  ],
});
