// The CoCos, and for one of them its price, its probability of conversion, and its bank's assets against the triggers.
import { link } from '../address.js';
import { h, update } from '../dom.js';
import { isNumber } from '../format.js';
import { sameId } from '../ids.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { figure, statusBadge } from '../parts/figure.js';
import { history, keyFigures, shape, terms, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { notional, underlying } from './trades.js';

/** A breach is no figure. The reason of the trade's value says so in these words. */
const BREACH = 'TRIGGER BREACHED';

const PRICES = ['clean_price_pct', 'conversion_probability_pct'];
const QUOTED_AS = ['yield_to_call_pct', 'spread_to_call_bp', 'capital_to_trigger_pct'];

export async function cocos(page) {
  const all = await held(page);
  const chosen = page.parameters.id ? all.find(coco => sameId(coco.id, page.parameters.id)) : all[0];
  const list = card({
    title: 'All CoCos',
    empty: 'There are no CoCos at this date. Post trades of the type coco to /api/v1/trades.',
    part: table([
      { ...column.text('Trade', 'id'), cell: ({ id }) => h('a', { href: link('cocos', { id }) }, id) },
      ...[underlying, column.term('trigger'), notional].map(column.minor), column.currency,
      ...column.measures('pv', ...PRICES), column.result('Assets to trigger %', coco => coco.distance),
      { ...column.text('State', 'state'), cell: ({ state }) => state === 'breached' ? statusBadge(state) : state },
      column.status,
    ]),
    load: () => held(page),
  });
  if (!chosen) return { title: 'CoCos', cards: [list] };

  const { id, terms: { name } } = chosen;
  return {
    title: `CoCo ${id}`,
    cards: [
      keyFigures(page, 'trade', id, ['pv', ...PRICES, ...QUOTED_AS, 'cs01', 'equity_delta', 'jump_to_default']),
      trigger(page, id),
      history(page, 'trade', id, [PRICES[0]], { title: 'Clean price' }),
      history(page, 'trade', id, [PRICES[1]], { title: 'Conversion probability' }),
      assets(page, name),
      list,
      terms(page, 'trade', id),
    ],
  };
}

/** The CoCos, each with its distance to its trigger and whether it has breached it. */
async function held(page) {
  const [all, distances] = await Promise.all([
    page.summaries('trade', { type: 'coco' }), page.results({ scope: 'name', measure: 'distance_to_trigger_pct' }),
  ]);
  return Promise.all(all.map(async coco => {
    const reason = await reasonOfValue(page, coco);
    if (reason?.includes(BREACH)) return { ...coco, reason, state: 'breached' };

    const distance = distances.find(row => sameId(row.risk_factor, coco.id));
    return { ...coco, distance, state: distance ? 'not breached' : 'not measured' };
  }));
}

/** A summary has the reason of its worst figure, which need not be the value. */
async function reasonOfValue(page, { id, figures }) {
  return figures.pv?.status === 'partial' ? (await page.results({ scope: 'trade', id, measure: 'pv' }))[0]?.reason : null;
}

function trigger(page, id) {
  const element = h('p', { class: 'statement' });
  function words({ state, distance, reason, terms }) {
    if (state === 'breached') return [statusBadge(state), ' ', reason];
    return distance
      ? [`Not breached. The assets of ${terms.name} must fall by `, h('b', {}, figure(distance), '%'), ' to reach the trigger.']
      : 'Its distance is not measured: it is still being computed, the bond has ended, or the settings turn it off.';
  }

  return card({
    title: 'Trigger',
    part: { element, show: coco => Boolean(coco) && update(element, words(coco)) },
    load: async () => (await held(page)).find(coco => coco.id === id),
  });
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
