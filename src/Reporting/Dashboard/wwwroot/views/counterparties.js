// The netting sets, and one netting set's CVA from every side.
import { label } from '../format.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { isWhole, pivot } from '../parts/figure.js';
import { allFigures, history, keyFigures, modelColumn, terms, unlessUnclosed, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { underlying } from './trades.js';
import { whatIf } from './what-if.js';

const SCOPE = 'netting_set';
const ADJUSTMENTS = ['cva', 'dva', 'bccva'];

export const counterparties = page => page.parameters.id ? nettingSet(page, page.parameters.id) : {
  title: 'Counterparties',
  cards: [
    card({
      title: 'Netting sets',
      note: 'largest CVA first, compared in the reporting currency',
      empty: 'There are no netting sets at this date. Post them to /api/v1/netting-sets, and name them on the trades.',
      part: table([
        column.subject('Netting set'), column.minor(column.subject('Counterparty', 'name', row => row.terms.counterparty)),
        column.minor(column.term('collateral')), column.currency,
        ...column.measures('pv', ...ADJUSTMENTS, 'risky_pv', 'cva_cs01'), column.status,
      ], { size: 20, largest: column.measure('cva') }),
      load: () => page.summaries(SCOPE),
    }),
    history(page, 'book', 'total', ADJUSTMENTS, { title: 'Whole book', width: '' }),
  ],
};

const sealedFigures = (page, id) => page.readSealed('results', { scope: SCOPE, id, all_models: true });

async function nettingSet(page, id) {
  return {
    title: `Netting set ${id}`,
    cards: [
      keyFigures(page, SCOPE, id, ['pv', ...ADJUSTMENTS, 'risky_pv', 'cva_cs01']),
      history(page, SCOPE, id, ADJUSTMENTS, { title: 'CVA, DVA and BCCVA' }),
      exposure(page, id),
      models(page, id),
      allocation(page, id),
      await whatIf(page, id),
      terms(page, SCOPE, id),
      allFigures(page, SCOPE, id),
    ],
  };
}

export const profile = (page, id, { title, note, empty, measures }) => card({
  title,
  note: withDoubts(() => page.sealedNote(note)),
  width: 'half',
  empty: unlessUnclosed(page, empty),
  part: chart(page),
  async load() {
    const rows = (await sealedFigures(page, id)).filter(row => measures.includes(row.measure) && row.official && row.bucket);
    return {
      rows,
      unit: rows[0]?.currency,
      series: measures.map(measure => ({
        label: label(measure), points: rows.filter(row => row.measure === measure).map(row => [row.bucket, row.value]),
      })),
    };
  },
});

export const exposure = (page, id) => profile(page, id, {
  title: 'Exposure profile',
  note: 'after collateral',
  empty: 'The close has no profile: the counterparty is in default, or nothing is left at risk.',
  measures: ['epe', 'pfe_95', 'epe_given_default', 'ene'],
});

const models = (page, id) => card({
  title: 'Range across models',
  note: () => page.sealedNote('no bound on the truth'),
  width: 'half',
  empty: unlessUnclosed(page, 'The close does not have this netting set.'),
  part: table([
    modelColumn, column.currency, column.measure('cva'), column.amount('Std error', row => row.figures.cva?.std_error),
    ...column.measures('dva', 'bccva'), column.status,
  ]),
  async load() {
    const rows = (await sealedFigures(page, id)).filter(row => isWhole(row) && ADJUSTMENTS.includes(row.measure));
    return pivot(rows, row => row.model).sort((a, b) => b.figures.cva?.value - a.figures.cva?.value);
  },
});

const allocation = (page, id) => card({
  title: 'Allocation to trades',
  note: () => page.sealedNote(),
  width: 'half',
  empty: unlessUnclosed(page, 'The close has no trade in this netting set.'),
  part: table([
    column.subject('Trade'), underlying, column.currency, column.measure('pv'), column.measure('allocated_cva', 'CVA'),
    column.measure('allocated_dva', 'DVA'),
  ], { size: 8, largest: column.measure('allocated_cva') }),
  load: () => page.readSealed('summaries', { scope: 'trade', netting_set: id }),
});
