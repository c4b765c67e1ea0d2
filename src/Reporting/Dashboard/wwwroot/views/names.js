// The reference names and the watchlist, and one name under every model.
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { isWhole, pivot } from '../parts/figure.js';
import { allFigures, history, keyFigures, modelColumn, shape, unlessUnclosed, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { quoteColumns } from './quotes.js';

const PROBABILITIES = ['default_probability_1y_pct', 'default_probability_5y_pct'];
const COMPARED = [...PROBABILITIES, 'model_spread_bp', 'distance_to_default', 'asset_vol_pct', 'fit_error_bp'];

/** A name that is only mentioned, by a trade or a pool, has no curve of which to say that it is ok. */
const hasCurve = row => row.status !== 'ok' || PROBABILITIES[1] in row.figures;

const status = {
  ...column.status,
  value: row => hasCurve(row) ? row.status : 'no curve',
  cell: row => hasCurve(row) ? column.status.cell(row) : 'no curve',
};

export const names = page => page.parameters.id ? name(page, page.parameters.id) : {
  title: 'Names',
  cards: [
    card({
      title: 'Watchlist',
      note: () => page.sealedNote('signs of distress or opacity, never a finding of fraud'),
      empty: unlessUnclosed(page, '✓ No name has a signal at its alarm level.'),
      part: table([
        column.subject('Name', 'name', 'name'),
        column.result('Score', row => ({ ...row, scope: 'name', id: row.name, measure: 'watch_score', value: row.score })),
        column.prose('Signals', 'why'), column.status,
      ], { size: 8 }),
      load: () => page.readSealed('watchlist'),
    }),
    card({
      title: 'All names',
      empty: 'No name has CDS quotes at this date. Post them to /api/v1/quotes.',
      part: table([
        column.subject('Name'), column.minor(column.term('sector')), ...column.measures(...PROBABILITIES, 'fit_error_bp'),
        status, column.minor(column.reason),
      ], { size: 25 }),
      load: () => page.summaries('name'),
    }),
  ],
};

const name = (page, id) => ({
  title: `Name ${id}`,
  cards: [
    keyFigures(page, 'name', id, [...PROBABILITIES, 'fit_error_bp', 'cs01', 'jump_to_default', 'hedge_notional']),
    curve(page, id),
    history(page, 'name', id, PROBABILITIES, { title: 'Default probability' }),
    card({
      title: 'Each model’s view',
      note: () => page.sealedNote(),
      empty: unlessUnclosed(page, 'The close has no model of this name.'),
      part: table([modelColumn, ...column.measures(...COMPARED), column.status, column.reason]),
      async load() {
        const rows = await page.readSealed('results', { scope: 'name', id, all_models: true });
        return pivot(rows.filter(row => isWhole(row) && COMPARED.includes(row.measure)), row => row.model)
          .map(model => ({ ...model, official: model.figures[PROBABILITIES[1]]?.official }))
          .sort((a, b) => Boolean(b.official) - Boolean(a.official));
      },
    }),
    card({
      title: 'Quotes',
      note: 'the one that counts for each key',
      empty: 'This name has no quotes up to this date.',
      part: table(quoteColumns),
      load: () => page.read('market/quotes', { name: id, ...page.asOf }),
    }),
    allFigures(page, 'name', id),
  ],
});

const curve = (page, id) => card({
  title: 'Curve against its quotes',
  note: withDoubts('par spread by maturity'),
  width: 'half',
  part: chart(page, { fromZero: true }),
  async load() {
    const rows = await shape(page, 'credit_curve', id);
    const points = measure => rows.filter(row => row.measure === measure).map(row => [row.bucket, row.value]);
    return {
      rows,
      unit: 'bp',
      series: [
        { label: 'Fitted', points: points('model_spread_bp'), style: 'curve' },
        { label: 'Quoted', points: points('market_spread_bp'), style: 'dots' },
      ],
    };
  },
});
