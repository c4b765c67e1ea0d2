// The CoCos, and for one of them its price, its chance of conversion, and its bank's assets against the triggers.
import { link } from '../address.js';
import { h } from '../dom.js';
import { isNumber } from '../format.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { history, keyFigures, shape, terms, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { notional, underlying } from './trades.js';

const PRICES = ['clean_price_pct', 'conversion_probability_pct'];
const QUOTED_AS = ['yield_to_call_pct', 'spread_to_call_bp', 'capital_to_trigger_pct'];

export async function cocos(page) {
  const held = () => page.summaries('trade', { type: 'coco' });
  const all = await held();
  const chosen = page.parameters.id ? all.find(coco => coco.id === page.parameters.id) : all[0];
  const list = card({
    title: 'All CoCos',
    empty: 'There are no CoCos at this date. Post trades of the type coco to /api/v1/trades.',
    part: table([
      { ...column.text('Trade', 'id'), cell: ({ id }) => h('a', { href: link('cocos', { id }) }, id) },
      ...[underlying, column.term('trigger'), column.term('conversion'), notional].map(column.minor), column.currency,
      ...column.measures('pv', ...PRICES, 'equity_delta'), column.status,
    ]),
    load: held,
  });
  if (!chosen) return { title: 'CoCos', cards: [list] };

  const { id, terms: { name } } = chosen;
  return {
    title: `CoCo ${id}`,
    cards: [
      keyFigures(page, 'trade', id, ['pv', ...PRICES, ...QUOTED_AS, 'cs01', 'equity_delta', 'jump_to_default']),
      history(page, 'trade', id, [PRICES[0]], { title: 'Clean price' }),
      history(page, 'trade', id, [PRICES[1]], { title: 'Conversion probability' }),
      assets(page, name),
      list,
      terms(page, 'trade', id),
    ],
  };
}

const assets = (page, name) => card({
  title: `Assets of ${name} against the triggers`,
  note: withDoubts('what the market believes, slightly smoothed'),
  empty: 'The bank’s assets are known exactly, so they have no density.',
  part: chart(page, { x: 'number', xTitle: 'Assets, % from their mean' }),
  async load() {
    const [rows, triggers] = await Promise.all([
      shape(page, 'asset_law', name), page.results({ scope: 'name', id: name, measure: 'distance_to_trigger_pct' }),
    ]);
    const marks = [...rows.filter(row => !row.bucket), ...triggers].filter(row => isNumber(row.value))
      .map(row => ({ x: -row.value, label: row.risk_factor ?? 'Default' })).sort((a, b) => a.x - b.x);
    const points = rows.filter(row => row.bucket).map(row => [Number(row.bucket), row.value]);
    return { rows, marks, unit: 'density', series: [{ label: 'Assets', style: 'area', points }] };
  },
});
