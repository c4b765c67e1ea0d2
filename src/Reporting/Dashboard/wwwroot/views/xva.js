// The book of value adjustments: each by counterparty, their risk by tenor and net of hedges, and a netting set's profile.
import { change } from '../address.js';
import { h } from '../dom.js';
import { label } from '../format.js';
import { sameId } from '../ids.js';
import { byTenor } from '../parts/by-tenor.js';
import { card, fixture } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { figureOf } from '../parts/figure.js';
import { choices, keyFigures } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { exposure, profile } from './counterparties.js';

const ADJUSTMENTS = ['xva', 'cva', 'dva', 'fva', 'colva', 'mva', 'kva'];
const FIGURES = column.measures('xva', 'cva', 'dva', 'fca', 'fba', 'colva', 'mva', 'kva', 'pv');
const RISKS_OF = ['cva', 'net', 'dva', 'fva', 'mva', 'kva'];
const HEDGED_RISKS = ['cs01', 'ir01', 'fx_delta', 'equity_delta', 'recovery01', 'rate_vega', 'fx_vega', 'spread_vega'];
const NO_HEDGES = 'No trade is marked as a hedge of CVA. Give one a hedges_cva_of.';

const COSTS_PROFILE = {
  title: 'Margin and capital profile',
  note: 'the means on which MVA and KVA are charged',
  empty: 'Neither is projected: the set has no dynamic initial margin, and cost_of_capital_pct is not set.',
  measures: ['expected_initial_margin', 'expected_capital'],
};

const wordsFor = of => of === 'net' ? 'CVA net of hedges' : label(of);

export async function xva(page) {
  const sets = (await page.summaries('netting_set')).map(set => set.id);
  const set = sets.find(id => sameId(id, page.parameters.id)) ?? sets[0];
  const of = RISKS_OF.find(each => each === page.parameters.of) ?? RISKS_OF[0];
  return {
    title: 'XVA book',
    cards: [
      keyFigures(page, 'book', 'total', ADJUSTMENTS),
      byCounterparty(page),
      choices('of', RISKS_OF, of, wordsFor),
      ...heatMaps(page, of),
      netOfHedges(page),
      ...set ? [chooser(sets, set), exposure(page, set), profile(page, set, COSTS_PROFILE), marginAndCapital(page, set)] : [],
    ],
  };
}

const byCounterparty = page => card({
  title: 'Adjustments by counterparty',
  note: 'largest XVA first, which counts only the larger of DVA and FBA',
  empty: 'There are no netting sets at this date. Post them to /api/v1/netting-sets, and name them on the trades.',
  part: table([
    column.subject('Counterparty'), column.currency, ...FIGURES, column.statusOf(FIGURES),
  ], { largest: FIGURES[0] }),
  load: () => page.summaries('counterparty'),
});

function heatMaps(page, of) {
  const shared = {
    note: `${wordsFor(of)}, for +1 bp · ${of === 'net' ? 'above 0 is a gain' : `above 0 is more ${label(of)}`}`,
    empty: of === 'net' ? NO_HEDGES : 'The book has no such risk by tenor, or the settings turn these sensitivities off.',
    whole: 'Parallel',
  };
  const ofCredit = scope => page.results({ scope, measure: `${of}_cs01` });
  return [
    byTenor(page, {
      ...shared,
      title: 'Credit risk by name and tenor',
      subject: column.subject('Name'),
      load: async () => (await Promise.all(['name', 'index'].map(ofCredit))).flat(),
    }),
    byTenor(page, {
      ...shared,
      title: 'Rate risk by curve and tenor',
      subject: column.text('Curve', 'id'),
      idOf: row => row.risk_factor,
      load: () => page.results({ scope: 'book', id: 'total', measure: `${of}_ir01` }),
    }),
  ];
}

function netOfHedges(page) {
  const side = (heading, prefix) => column.result(heading, ({ total, risk }) => figureOf(total, `${prefix}_${risk}`));
  const figures = [side('CVA', 'cva'), side('Hedges held', 'held'), side('Net', 'net')];
  return card({
    title: 'CVA and its hedges',
    note: 'more CVA is a loss, so the net risk is that of the hedges less that of CVA',
    empty: NO_HEDGES,
    part: table([
      column.text('Risk', row => label(row.risk)), column.currency, ...figures, column.statusOf(figures),
    ], { hasFilter: false }),
    async load() {
      const total = await page.summary('book', 'total');
      return HEDGED_RISKS.map(risk => ({ total, risk, currency: total?.figures.pv?.currency })).filter(figures[2].has);
    },
  });
}

const chooser = (sets, chosen) => fixture(h('label', { class: 'choices' }, 'Netting set',
  h('select', { onchange: event => change({ id: event.target.value }) },
    sets.map(id => h('option', { value: id, selected: id === chosen }, id)))));

const marginAndCapital = (page, id) => card({
  title: 'Margin and capital',
  note: 'today, and what they cost',
  empty: 'This netting set has no margin, and no close has computed its exposure at default.',
  part: table([
    column.text('Measure', row => label(row.measure)), column.currency, column.result('Value', row => row),
    column.text('Close of', row => page.isLive && row.version ? row.date : null), column.status,
  ], { hasFilter: false }),
  async load() {
    const scope = 'netting_set';
    const [now, [sealed]] = await Promise.all([page.summary(scope, id), page.readSealed('summaries', { scope, id })]);
    return [
      ...['initial_margin_model', 'mva', 'colva', 'kva'].map(measure => figureOf(now, measure)),
      ...['ead', 'replacement_cost', 'add_on'].map(measure => figureOf(sealed, measure)),
    ].filter(Boolean);
  },
});
