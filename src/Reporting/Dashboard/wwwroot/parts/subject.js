// The cards that any trade, netting set, name or total has.
import { here, link } from '../address.js';
import { h } from '../dom.js';
import { isNumber, label, labelOf, signed, unit } from '../format.js';
import { sameId } from '../ids.js';
import { card, Failure, fixture, wordsOf } from './card.js';
import { chart } from './chart.js';
import * as column from './columns.js';
import { figure, figureOf, isWhole, statusBadge, worst } from './figure.js';
import { table } from './table.js';
import { termList, tiles } from './tiles.js';

export const VALUES = ['pv', 'cva', 'dva', 'bccva', 'risky_pv'];

export const isTotal = row => row.scope === 'book' && row.id === 'total';

/** What an empty card of a close's figures says: that there is no close, or else why the close has none. */
export const unlessUnclosed = (page, words) => () =>
  page.close ? words : 'Only a close computes this. Post a date to /api/v1/closes, or wait for the scheduled one.';

/** Shows a subject's main figures, each with its change since the close before. */
export const keyFigures = (page, scope, id, measures) => card({
  part: tiles(),
  empty: 'There are no figures for this at this date. It may not be in the book, or not be valued yet.',
  async load() {
    const [now, earlier] = await Promise.all([page.summary(scope, id), page.earlier(scope, id)]);
    return measures.map(measure => figureOf(now, measure)).filter(Boolean).map(row => {
      const was = figureOf(earlier.at(-1), row.measure);
      const isComparable = isNumber(row.value) && isNumber(was?.value) && was.currency === row.currency;
      return {
        label: label(row.measure),
        value: figure(row),
        unit: isNumber(row.value) && unit(row.measure, row.currency),
        badge: row.status !== 'ok' && statusBadge(row.status),
        remark: isComparable && [signed(row.value - was.value, row.currency), ' ', since(page, was)],
      };
    });
  },
});

/** Names the close that a change is measured from, and says if its figure is in doubt. */
export function since(page, { date, version, status = 'ok' }) {
  const outdated = page.outdated({ date, version });
  const doubts = [status !== 'ok' && status, outdated && 'outdated'].filter(Boolean);
  return [
    h('time', {}, `since ${date}`),
    doubts.length > 0 && h('span', { class: 'line', title: outdated },
      'that close is', doubts.map(doubt => [' ', statusBadge(doubt)])),
  ];
}

/** @param measures They must all have the same unit. */
export const history = (page, scope, id, measures, { title, width = 'half' }) => card({
  title,
  note: withDoubts(page.isLive ? 'closes, then live' : 'closes'),
  width,
  part: chart(page),
  empty: 'There is no history yet: it takes the close of an earlier date.',
  async load() {
    const summaries = await page.history(scope, id);
    const currency = summaries.findLast(each => each.figures[measures[0]])?.figures[measures[0]].currency;
    const valueOf = found => found?.currency === currency ? found?.value : null;
    const statusOf = (day, measure) => day.figures[measure]?.status ?? 'ok';
    return {
      rows: summaries.flatMap(day => measures.map(measure => ({ status: statusOf(day, measure), reason: `on ${day.date}` }))),
      unit: unit(measures[0], currency),
      series: summaries.length < 2 ? [] : measures.map(measure => ({
        label: label(measure),
        style: measures.length === 1 ? 'area' : 'line',
        points: summaries.map(each => [each.date, valueOf(each.figures[measure]), statusOf(each, measure)]),
      })),
    };
  },
});

export const terms = (page, scope, id) => card({
  title: 'Terms',
  part: termList(),
  empty: 'The book has no row for this, so the defaults apply.',
  load: async () => (await page.summary(scope, id))?.terms,
});

export const allFigures = (page, scope, id) => card({
  title: 'All figures',
  note: 'under every model, and then their parts',
  part: table([
    column.text('Measure', labelOf), column.result('Value', row => row), column.unitOfRow,
    column.text('Risk factor', 'risk_factor'),
    column.text('Bucket', 'bucket'), modelColumn, column.amount('Std error', 'std_error'), column.status,
    column.minor(column.reason),
  ]),
  load: async () => (await page.results({ scope, id, all_models: true })).toSorted((a, b) => isWhole(b) - isWhole(a)),
});

export const modelColumn = column.text('Model', row => row.model && (row.official ? `${row.model} (official)` : row.model));

/** The points of a fitted curve or distribution, which the service computes when asked. */
export async function shape(page, kind, name) {
  const points = await page.read('market/shapes', { shape: kind, name, ...page.asOf });
  if (points[0]?.status === 'failed') throw new Failure(points[0].reason);
  return points;
}

/** A chart has no place for a status, so its card's note says if any of the rows behind it is not ok. */
export const withDoubts = note => ({ rows = [] }) => {
  const doubtful = worst(rows).status !== 'ok' && worst(rows);
  const words = wordsOf(note);
  return [words, doubtful && [words && ' · ', h('span', { title: doubtful.reason }, statusBadge(doubtful.status))]];
};

/** Links to the view on the screen, with each of a few values of one parameter. */
export function choices(parameter, values, chosen, words = value => value) {
  const { view, parameters } = here();
  const href = value => link(view, { ...parameters, [parameter]: value });
  return fixture(h('nav', { class: 'choices', 'aria-label': 'Choices', hidden: values.length < 2 },
    values.map(value => h('a', { href: href(value), 'aria-current': sameId(value, chosen) && 'true' }, words(value)))));
}
