// Why the value moved between two closes, or since the last.
import { link } from '../address.js';
import { h } from '../dom.js';
import { label, signed } from '../format.js';
import { card } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { statusBadge } from '../parts/figure.js';
import { NO_PERIOD, period } from '../parts/period.js';
import { isTotal, VALUES, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { tiles } from '../parts/tiles.js';

const WAITING = 'Valuing the book again, one cause at a time…';

export function explain(page) {
  const span = period(page);
  if (!span) return { title: 'Explain', instead: NO_PERIOD };

  const lines = page.once('explain', span.parameters);
  const whole = async () => (await lines()).filter(isTotal).sort((a, b) => VALUES.indexOf(a.measure) - VALUES.indexOf(b.measure));
  const ofScope = (title, scope, measures) => card({
    title,
    note: 'largest change first',
    waiting: WAITING,
    empty: 'There are none at either date.',
    part: table(rows => [
      column.subject(label(scope)), measures.length > 1 && column.text('Measure', row => label(row.measure)), column.currency,
      ...amounts(page, span.from, rows), column.status,
    ].filter(Boolean), { size: 10, largest: column.change('Change', 'change') }),
    load: async () => (await lines()).filter(row => row.scope === scope && measures.includes(row.measure) && !isTotal(row)),
  });
  return {
    title: 'Explain',
    cards: [
      span.chooser,
      card({ part: tiles(), waiting: WAITING, load: async () => (await whole()).map(changeTile) }),
      byCause(page, whole, 'pv'),
      byCause(page, whole, 'bccva'),
      card({
        title: 'Whole book',
        note: ['the causes add up to the change · ', h('a', { href: link('diff', span.since) }, 'the inputs that changed')],
        waiting: WAITING,
        part: table(rows => [
          column.text('Measure', row => label(row.measure)), column.currency, ...amounts(page, span.from, rows), column.status,
        ]),
        load: whole,
      }),
      ofScope('Books', 'book', ['pv']),
      ofScope('Netting sets', 'netting_set', ['pv', 'cva', 'dva']),
      ofScope('Trades', 'trade', ['pv']),
    ],
  };
}

/** The service names the causes, after a line's change. Those that moved nothing are left out. */
function causesOf(lines) {
  const fields = Object.keys(lines[0] ?? {});
  return fields.slice(fields.indexOf('change') + 1)
    .filter(cause => cause !== 'status' && cause !== 'reason' && lines.some(line => Math.abs(line[cause]) >= 0.5));
}

const amounts = (page, from, lines) => [
  column.minor(column.result('Start', line => ({ ...line, date: from.date, version: from.version, value: line.start }))),
  column.minor(column.result('End', line => ({ ...line, ...page.asOf, value: line.end }))),
  ...lines.some(line => line.cash_flow) ? [column.change('Cash flow', 'cash_flow')] : [],
  column.change('Change', 'change'),
  ...causesOf(lines).map(cause => column.change(label(cause), cause)),
];

const changeTile = ({ measure, change, cash_flow, currency, status }) => ({
  label: `Change in ${label(measure)}`,
  value: signed(change, currency),
  unit: currency,
  badge: status !== 'ok' && statusBadge(status),
  remark: Boolean(cash_flow) && `with cash flows of ${signed(cash_flow, currency)}`,
});

const byCause = (page, whole, measure) => card({
  title: `Change in ${label(measure)}, by cause`,
  note: withDoubts(''),
  width: 'half',
  waiting: WAITING,
  empty: 'It has not changed.',
  part: chart(page, { x: 'category' }),
  async load() {
    const rows = (await whole()).filter(line => line.measure === measure);
    const points = causesOf(rows).map(cause => [label(cause), rows[0][cause]]);
    return { rows, unit: rows[0]?.currency, series: [{ label: label(measure), style: 'bars', points }] };
  },
});
