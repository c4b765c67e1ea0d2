// The book, what moved, and whether the numbers can be trusted.
import { link } from '../address.js';
import { h, update } from '../dom.js';
import { label, number, signed } from '../format.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { history, keyFigures, since, VALUES } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { breaches } from './limits.js';
import { refusedFiles } from './operations.js';

const TOTAL = ['book', 'total'];
const MAX_IDS = 5;
const FLAGS_INTERVAL = 10_000;

export const overview = page => ({
  title: 'Overview',
  cards: [
    doubtfulInputs(page),
    keyFigures(page, ...TOTAL, [...VALUES, 'cs01']),
    history(page, ...TOTAL, ['pv'], { title: 'PV' }),
    history(page, ...TOTAL, ['cva', 'dva'], { title: 'CVA and DVA' }),
    breaches(page),
    attention(page),
    movers(page, 'trade', 'Trade', 'PV'),
    movers(page, 'netting_set', 'Netting set', 'CVA'),
    movers(page, 'name', 'Name', 'Default in 5Y %'),
    books(page),
  ],
});

const read = page => page.read('overview', page.asOf);

function attention(page) {
  let isValued = false;
  return card({
    title: 'Needs attention',
    note: () => ['stale, repaired, partial or failed', !isValued && ' · ▲ not everything is valued yet'],
    empty: () => isValued ? '✓ Every official figure is ok.' : '▲ There are no figures yet, or some trades still await theirs.',
    part: table([
      column.status, column.minor(column.text('Scope', row => label(row.scope))), where, column.reason,
    ], { size: 5, split: row => row.ids.map(id => ({ ...row, ids: [id] })) }),
    async load() {
      const answer = await read(page);
      isValued = answer.is_valued;
      return answer.troubles;
    },
  });
}

const where = {
  ...column.prose('Where', row => row.ids.join(', ')),
  cell: ({ scope, ids }) => [
    ids.slice(0, MAX_IDS).map((id, at) => [at > 0 && ', ', column.subjectName(scope, id)]),
    ids.length > MAX_IDS && ` and ${number(ids.length - MAX_IDS)} more`,
  ],
};

/** A notice of inputs that are in doubt or never arrived. It is absent while there are none. */
function doubtfulInputs(page) {
  const refused = refusedFiles(page);
  const flags = page.isLive ? page.poll('market/flags', FLAGS_INTERVAL) : () => page.read('market/flags', page.asOf);
  const element = h('p', { class: 'caution', hidden: true });
  const item = (rows, words, view) =>
    rows.length > 0 && h('a', { class: 'line', href: link(view) }, `▲ ${words}: ${number(rows.length)}`);
  return {
    element,
    refresh() {
      // The figures come first. If the service then fails, the bar says so.
      if (element.closest('[aria-busy=true]')) return;
      Promise.all([flags(), page.isLive ? refused() : []]).then(([quotes, files]) => {
        element.hidden = quotes.length + files.length === 0;
        update(element, item(quotes, 'Flagged quotes', 'market'), item(files, 'Refused files', 'operations'));
      }, () => { });
    },
  };
}

/** A payment moves a trade's value, but is no gain or loss. */
const paid = ({ cash_flow, currency }) => Boolean(cash_flow)
  && h('small', { class: 'tag', title: `A cash flow of ${signed(cash_flow, currency)} ${currency} left its value` }, 'cash');

/** The change starts from a figure that was not ok. */
const doubt = ({ before_status }) => (before_status ?? 'ok') !== 'ok'
  && h('small', { class: 'tag', title: `It was ${before_status} at that close` }, `was ${before_status}`);

function movers(page, scope, subject, figure) {
  const version = page.asOf.version;
  const now = row => row.after === null ? undefined : { ...row, date: page.date, version, value: row.after };
  const level = column.result(figure, now);
  const cell = row => row.after === null ? 'ended' : [row.before === null && 'new: ', level.cell(row)];
  const change = column.change('Change', 'change');
  let previous;
  return card({
    title: `${subject} movers`,
    note: () => previous && since(page, previous),
    width: 'third',
    empty: 'Nothing has moved since the close of an earlier date, or there is no such close.',
    part: table([
      column.subject(subject), { ...column.currency, label: 'Ccy' }, { ...level, has: () => true, cell },
      { ...change, cell: row => [paid(row), doubt(row), change.cell(row)] },
    ], { hasFilter: false }),
    async load() {
      const answer = await read(page);
      previous = answer.previous;
      return answer.movers.filter(mover => mover.scope === scope);
    },
  });
}

const books = page => card({
  title: 'Books',
  part: table([
    column.text('Book', 'id'), column.currency, ...column.measures('pv', 'clean_pv', 'accrued', 'cash_flow', 'cs01'),
    column.status,
  ]),
  load: () => page.summaries('book'),
});
