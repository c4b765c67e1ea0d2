// The market behind the figures: what is flagged, and the curves, volatilities and correlations with their sources.
import { sameId } from '../ids.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { choices } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { bucketYears } from '../tenors.js';
import { overrideForm, overrides } from './overrides.js';
import { flagged, quoteColumns } from './quotes.js';

const CURVES = { zero_rate_pct: 'Zero', deposit_rate_pct: 'Deposits', swap_rate_pct: 'Swaps', ois_rate_pct: 'OIS' };

/** Each quote is in the first table whose pattern its kind matches. */
const TABLES = [
  ['Volatilities', /_vol_|^put_price|^mean_reversion/],
  ['Rates, FX and funding', /_rate|^fx_|basis|^fixing|^borrowing|^lending/],
  ['Credit', /^cds_|^index_|^tranche_|^base_correlation|recovery|^default/],
  ['Prices and accounts', /./],
];

export async function market(page) {
  const quotes = () => page.read('market/quotes', page.asOf);
  const currencies = [...new Set((await quotes()).filter(quote => quote.kind in CURVES).map(quote => quote.name))].sort();
  const currency = currencies.find(each => sameId(each, page.parameters.currency)) ?? currencies[0];
  const tableOf = quote => TABLES.find(([, pattern]) => pattern.test(quote.kind))[0];
  return {
    title: 'Market data',
    cards: [
      flagged(page),
      overrides(page, page.asOf),
      ...page.isLive ? await overrideForm(page, await quotes()) : [],
      ...currency ? [choices('currency', currencies, currency), curves(page, currency, quotes)] : [],
      ...TABLES.map(([title]) => card({
        title,
        note: 'the quote that counts for each key, oldest first',
        empty: 'There is no such quote up to this date.',
        part: table(quoteColumns, { size: 8 }),
        load: async () => (await quotes()).filter(quote => tableOf(quote) === title),
      })),
      correlations(page),
    ],
  };
}

const curves = (page, currency, quotes) => card({
  title: `${currency} rates`,
  note: 'as quoted',
  part: chart(page, { x: 'number', xTitle: 'Years' }),
  async load() {
    const rates = (await quotes()).filter(quote => quote.kind in CURVES && quote.name === currency);
    const point = quote => [bucketYears(quote.tenor, page.date), quote.value, quote.doubt ? 'flagged' : 'ok'];
    return {
      unit: '%',
      series: [...Map.groupBy(rates, quote => `${CURVES[quote.kind]} ${quote.floating ?? ''}`.trim())]
        .map(([label, same]) => ({ label, points: same.map(point).sort(([a], [b]) => a - b) })),
    };
  },
});

const correlations = page => card({
  title: 'Correlations',
  note: 'as stated; a netting set’s reason names those that are estimated or assumed',
  empty: 'None is stated. Post them to /api/v1/correlations.',
  part: table([
    column.text('Factor', 'factor_1'), column.text('With', 'factor_2'),
    column.numeric('Correlation %', row => Number(row.correlation_pct)), column.text('Effective', 'effective_date'),
  ], { size: 8 }),
  load: async () => (await page.read('book/rows', { table: 'correlations', ...page.asOf })).filter(row => !row.status),
});
