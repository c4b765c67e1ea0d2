// The book's one-day VaR and expected shortfall, with the back-test. It is slow, so it waits to be asked.
import { get } from '../api.js';
import { h } from '../dom.js';
import { label, number, quantity } from '../format.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { decimal, select } from '../parts/fields.js';
import { isWhole, pivot, statusBadge } from '../parts/figure.js';
import { form } from '../parts/form.js';
import { sections } from '../parts/sections.js';
import { isTotal } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { tiles } from '../parts/tiles.js';

const HEADLINES = {
  market_var: 'VaR 99%', market_es: 'ES 97.5%', stressed_market_var: 'Stressed VaR', stressed_market_es: 'Stressed ES',
};

export const valueAtRisk = page => card({
  title: 'Value at risk',
  note: 'over one day, by historical simulation; losses are positive',
  load: () => null,
  part: form(page, {
    fields: [
      decimal('Days in the window', 'days', { value: 250 }),
      select('Back-test', 'backtest', [['fixed_book', 'today’s book'], ['snapshots', 'each close’s book']]),
    ],
    action: 'Compute VaR',
    waiting: 'Valuing the book on each day of the history…',
    ask: (values, signal) => get('var', { ...values, ...page.asOf }, signal),
    caption,
    answer: sections([
      { part: tiles(), select: headlines },
      { title: 'Back-test', note: 'each day’s loss against the VaR of the day before', part: chart(page), select: backtest },
      contributions('By book', ['book']),
      contributions('By netting set', ['netting_set']),
      contributions('By name', ['name', 'index']),
    ]),
  }),
});

const ofBook = (rows, measure) => rows.filter(row => isTotal(row) && row.measure === measure && !row.risk_factor);

function caption(rows) {
  const doubts = ['market_var', 'stressed_market_var', 'backtest_zone'].flatMap(measure => ofBook(rows, measure))
    .filter(row => row.status !== 'ok');
  return [
    h('span', { class: 'line' }, `On the market of ${rows[0].date}.`),
    doubts.map(row => h('span', { class: 'line' },
      `${HEADLINES[row.measure] ?? 'Back-test'} `, statusBadge(row.status), ': ', row.reason)),
  ];
}

function headlines(rows) {
  const badge = row => row.status !== 'ok' && statusBadge(row.status);
  const count = measure => number(ofBook(rows, measure)[0]?.value);
  return [
    ...Object.entries(HEADLINES).flatMap(([measure, words]) => ofBook(rows, measure).map(row => ({
      label: words, value: quantity(row.value, row.currency) || 'none', unit: row.value !== null && row.currency,
      badge: badge(row), remark: row.bucket?.replace('/', ' to '),
    }))),
    ...ofBook(rows, 'backtest_zone').map(row => ({
      label: 'Back-test zone',
      value: row.value === null ? 'none' : row.bucket,
      badge: badge(row),
      remark: row.value !== null && `exceptions: ${count('backtest_exceptions')} in ${count('backtest_days')} days`,
    })),
  ];
}

function backtest(rows) {
  const [forecasts, losses] = [ofBook(rows, 'backtest_var'), ofBook(rows, 'backtest_loss')];
  const point = row => [row.bucket, row.value, row.status];
  return {
    rows: losses,
    unit: losses[0]?.currency,
    series: [
      { label: 'Loss', style: 'curve', points: losses.map(point) },
      { label: 'VaR', style: 'curve', points: forecasts.map(point) },
      { label: 'Exception', style: 'dots', points: losses.filter((loss, at) => loss.value > forecasts[at].value).map(point) },
    ],
  };
}

function contributions(title, scopes) {
  const amount = (heading, measure) => column.amount(heading, row => row.figures[measure]?.value);
  const ofShortfall = amount('Part of ES', 'market_es_contribution');
  const isPart = row => scopes.includes(row.scope) && !isTotal(row) && isWhole(row) && row.measure.startsWith('market_');
  return {
    title,
    note: 'largest part of the expected shortfall first',
    select: rows => pivot(rows.filter(isPart), row => row.id),
    part: table([
      column.subject(scopes.map(label).join(' or ')), column.currency,
      amount('Part of VaR', 'market_var_contribution'), ofShortfall,
      amount('VaR alone', 'market_var'), amount('ES alone', 'market_es'), column.status,
    ], { size: 8, largest: ofShortfall }),
  };
}
