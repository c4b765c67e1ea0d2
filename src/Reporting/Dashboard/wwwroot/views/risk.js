// What the book is sensitive to, by tenor and by subject, and what would hedge it.
import { label } from '../format.js';
import { byTenor } from '../parts/by-tenor.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { choices, keyFigures, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { bucketsOf } from '../tenors.js';

const SCOPES = ['name', 'index', 'sector', 'counterparty', 'book'];
const OF_TRADES = [
  'cs01', 'member_cs01', 'jump_to_default', 'recovery01', 'ir01', 'correlation01', 'equity_delta', 'rate_vega', 'spread_vega',
  'equity_vega', 'tenor_basis01', 'fx_delta', 'fx_basis01', 'fx_vega', 'hedge_notional',
];
const OF_ADJUSTMENTS = ['cva_cs01', 'dva_cs01', 'cva_jump_to_default', 'cva_recovery01', 'cva_ir01', 'cva_hedge_notional'];
const NONE = 'The book has no such risk at this date, or the settings turn these sensitivities off.';

export function risk(page) {
  const scope = SCOPES.find(each => each === page.parameters.by) ?? SCOPES[0];
  return {
    title: 'Risk',
    cards: [
      keyFigures(page, 'book', 'total', ['cs01', 'ir01', 'recovery01', 'correlation01', 'equity_delta', 'cva_cs01']),
      ladder(page, 'cs01', 'for +1 bp on the credit quotes'),
      ladder(page, 'ir01', 'for +1 bp on each currency’s rate quotes'),
      choices('by', SCOPES, scope, each => `By ${each}`),
      bySubject(page, scope, 'Sensitivities', OF_TRADES),
      tenorTable(page, scope, 'cs01', 'CS01 ladder', 'Parallel'),
      bySubject(page, scope, 'Sensitivities of CVA and DVA', OF_ADJUSTMENTS),
      ...scope === 'name' ? [
        tenorTable(page, scope, 'hedge_notional', 'Hedges by tenor', 'Or 5Y alone'),
        tenorTable(page, scope, 'cva_hedge_notional', 'CVA hedges by tenor', 'Or 5Y alone'),
      ] : [],
    ],
  };
}

const ladder = (page, measure, note) => card({
  title: `${label(measure)} by tenor`,
  note: withDoubts(note),
  width: 'half',
  empty: NONE,
  part: chart(page, { x: 'category' }),
  async load() {
    const rows = (await page.results({ scope: 'book', id: 'total', measure })).filter(row => row.bucket);
    return {
      rows,
      unit: rows[0]?.currency,
      categories: bucketsOf(rows, page.date),
      series: [...Map.groupBy(rows, row => row.risk_factor ?? label(measure))].map(([name, same]) =>
        ({ label: name, style: 'bars', points: same.map(row => [row.bucket, row.value]) })),
    };
  },
});

function bySubject(page, scope, title, measures) {
  const figures = column.measures(...measures);
  return card({
    title,
    note: [`by ${scope}, largest ${label(measures[0])} first`, scope === 'name' && ' · CDS to buy is below 0 to sell'],
    empty: NONE,
    part: table([column.subject(label(scope)), column.currency, ...figures, column.statusOf(figures)], { largest: figures[0] }),
    load: async () => (await page.summaries(scope)).filter(row => figures.some(each => each.has(row))),
  });
}

const tenorTable = (page, scope, measure, title, whole) => byTenor(page, {
  title,
  whole,
  note: measure === 'cs01' ? `by ${scope} and tenor` : 'the notional of CDS protection to buy at each tenor; below 0, to sell',
  empty: scope === 'sector' ? 'A sector’s CS01 is not split by tenor. Choose another grouping.' : NONE,
  subject: column.subject(label(scope), scope),
  load: () => page.results({ scope, measure }),
});
