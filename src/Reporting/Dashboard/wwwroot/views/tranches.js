// One index or pool: its correlation skew, its loss, how the copulas fit it, and what hedges its tranches.
import { idKey, sameId } from '../ids.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { pivot } from '../parts/figure.js';
import { choices, shape, unlessUnclosed, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { notional } from './trades.js';

/** A bucket such as "2029-12-20 3-7%". */
function quoted(bucket) {
  const [, maturity, strikes, detach] = bucket.match(/^(\S+) ([\d.]+-([\d.]+)%)/);
  return { maturity, strikes, detach: Number(detach) };
}

export async function tranches(page) {
  const [indices, held] = await Promise.all([page.summaries('index'), page.summaries('trade', { type: 'tranche' })]);
  const all = [...held.map(trade => trade.terms.name), ...indices.map(index => index.id)];
  const ids = [...Map.groupBy(all, idKey).values()].map(([first]) => first);
  const id = ids.find(each => sameId(each, page.parameters.id)) ?? page.parameters.id ?? ids[0];
  if (!id) return { title: 'Tranches', instead: 'There are no tranches at this date. Post tranche trades or tranche quotes.' };
  return {
    title: `Tranches of ${id}`,
    cards: [choices('id', ids, id), positions(page, id), skew(page, id), loss(page, id), fits(page, id), members(page, id)],
  };
}

const heldOn = (page, name) => page.summaries('trade', { type: 'tranche', name });

const positions = (page, id) => card({
  title: 'Positions and deltas',
  empty: 'We hold no tranche of this index.',
  part: table([
    column.subject('Trade'), column.text('Strikes', ({ terms }) => `${terms.attach_pct}-${terms.detach_pct}%`),
    ...[column.term('side'), notional, column.term('maturity')].map(column.minor), column.currency,
    ...column.measures('pv', 'par_spread_bp', 'expected_loss_pct', 'cs01', 'index_delta', 'correlation01'), column.status,
  ]),
  load: () => heldOn(page, id),
});

const skew = (page, id) => card({
  title: 'Base correlation skew',
  note: withDoubts(''),
  width: 'half',
  empty: 'This pool has no tranche quotes of its own.',
  part: chart(page, { x: 'number', xTitle: 'Detachment %' }),
  async load() {
    const rows = await page.results({ scope: 'index', id, measure: 'base_correlation_pct' });
    const byMaturity = Map.groupBy(rows.filter(row => row.bucket), row => quoted(row.bucket).maturity);
    return {
      rows,
      unit: '%',
      series: [...byMaturity].map(([label, same]) =>
        ({ label, points: same.map(row => [quoted(row.bucket).detach, row.value]) })),
    };
  },
});

const loss = (page, id) => card({
  title: 'Loss distribution',
  note: data => withDoubts(data.rows[0] && `chance of passing each level by ${quoted(data.rows[0].bucket).maturity}`)(data),
  width: 'half',
  part: chart(page, { x: 'number', xTitle: 'Pool loss %' }),
  async load() {
    const rows = await shape(page, 'pool_loss', id);
    const points = rows.map(row => [quoted(row.bucket).detach - 0.5, row.value]);
    return { rows, unit: '%', series: [{ label: 'Implied by base correlation', style: 'bars', points }] };
  },
});

const fits = (page, id) => card({
  title: 'Model fits',
  note: () => page.sealedNote('each copula’s upfront less the quoted one, in bp'),
  empty: unlessUnclosed(page, 'No copula was fitted. That takes quoted tranche prices, not only correlations.'),
  part: table(models => [
    column.text('Copula', 'model'), column.measure('correlation_pct'), column.measure('fit_error_bp', 'Worst miss bp'),
    ...[...new Set(models.flatMap(model => [...model.residuals.keys()]))].map(bucket =>
      column.result(`${quoted(bucket).maturity.slice(0, 4)} ${quoted(bucket).strikes}`, model => model.residuals.get(bucket))),
    column.status,
  ]),
  async load() {
    const rows = await page.readSealed('results', { scope: 'index', id, all_models: true });
    const residuals = model => new Map(
      rows.filter(row => row.model === model && row.measure === 'fit_residual_bp' && row.bucket).map(row => [row.bucket, row]));
    return pivot(rows.filter(row => !row.bucket), row => row.model).filter(model => model.figures.fit_error_bp)
      .map(model => ({ ...model, residuals: residuals(model.model) }))
      .sort((a, b) => (a.figures.fit_error_bp.value ?? Infinity) - (b.figures.fit_error_bp.value ?? Infinity));
  },
});

const members = (page, id) => card({
  title: 'Member deltas',
  note: 'largest CS01 first',
  empty: 'We hold no tranche of this index, or its sensitivities are still being computed.',
  part: table([
    column.subject('Trade'), column.subject('Member', 'name', 'risk_factor'), column.currency,
    column.measure('member_cs01', 'CS01'),
    column.measure('member_jump_to_default', 'Jump to default'), column.status,
  ], { largest: column.measure('member_cs01') }),
  async load() {
    const trades = await heldOn(page, id);
    const rows = await Promise.all(trades.flatMap(trade =>
      ['member_cs01', 'member_jump_to_default'].map(measure => page.results({ scope: 'trade', id: trade.id, measure }))));
    return pivot(rows.flat().filter(row => row.risk_factor && !row.bucket), row => `${row.id}\n${row.risk_factor}`);
  },
});
