// Whether the pipeline keeps up, how old its quotes are, what it rejected, and what it has sealed.
import { link } from '../address.js';
import { h } from '../dom.js';
import { duration, label, moment, number } from '../format.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { statusBadge } from '../parts/figure.js';
import { table } from '../parts/table.js';
import { tiles } from '../parts/tiles.js';
import { flagged, quoteColumns } from './quotes.js';

const POLL_INTERVAL = 10_000;

export const operations = page => ({
  title: 'Operations',
  cards: [
    card({ part: tiles(), load: () => pipeline(page.status) }),
    closes(page),
    card({
      title: 'Work due',
      note: 'now',
      width: 'third',
      part: table([column.text('Stage', ([stage]) => stage), column.numeric('Units', ([, units]) => units)],
        { hasFilter: false }),
      load: () => [
        ...Object.entries(page.status.due_units).map(([stage, units]) => [label(stage), units]),
        ...page.status.closes_under_way.map(close => [`Close of ${close.date}`, close.due_units]),
      ],
    }),
    card({
      title: 'Queues and workers',
      note: 'an unreadable message waits for "riskpipe errors"',
      empty: 'This service runs in one process, without RabbitMQ. Its backlog is under “Work due”.',
      part: table([
        column.text('Queue', 'queue'), column.numeric('Waiting', 'messages'), column.numeric('Workers', 'workers'),
        column.numeric('Unreadable', 'unreadable'),
      ], { hasFilter: false }),
      load: page.poll('queues', POLL_INTERVAL),
    }),
    card({
      title: 'Refused files',
      note: 'by the drop folder; nothing of them is stored',
      empty: '✓ This process has no refused file.',
      part: table([column.text('File', 'file'), column.text('Refused', file => moment(file.refused_at)), column.reason]),
      load: refusedFiles(page),
    }),
    flagged(page),
    card({
      title: 'Quote ages',
      note: 'oldest first',
      empty: 'There are no quotes yet. Post them to /api/v1/quotes.',
      part: table(quoteColumns),
      load: () => page.read('market/quotes', page.asOf),
    }),
    card({
      title: 'Rejected quotes',
      note: 'the last 1,000, of any date; stored but never used',
      empty: '✓ No quote has been rejected.',
      part: table([
        column.text('Received', quote => moment(quote.received_at)), column.text('Date', 'date'), column.text('Name', 'name'),
        column.text('Kind', 'kind'), column.text('Tenor', 'tenor'), column.numeric('Value', 'value'), column.reason,
        column.prose('From', quote => `${quote.origin}, line ${quote.line}`),
      ]),
      load: () => page.read('market/rejects'),
    }),
  ],
});

/** Gives a function that lists them. A process without the ingestion role has no drop folder, and no such route. */
export function refusedFiles(page) {
  const list = page.poll('drop/rejected', POLL_INTERVAL);
  return () => list().catch(error => error.status === 404 ? [] : Promise.reject(error));
}

const pipeline = status => [
  {
    label: 'Business date',
    value: status.business_date ?? 'none',
    remark: status.business_date_is_set ? 'set by an operator' : 'follows the quotes',
  },
  { label: 'Lag', value: duration(status.oldest_due_seconds), remark: 'of the oldest input without values' },
  { label: 'Batches valued', value: number(status.valued_sequence), remark: `of ${number(status.accepted_sequence)} accepted` },
  { label: 'Quotes stored', value: number(status.quotes_stored) },
  {
    label: 'Last close',
    value: status.last_snapshot?.date ?? 'none',
    remark: status.last_snapshot && `sealed ${moment(status.last_snapshot.sealed_at)}`,
  },
];

const changesOf = ({ date, version, reason }) =>
  reason && h('a', { href: link('diff', { date, version, from: date, from_version: version - 1 }) }, reason);

const closes = page => card({
  title: 'Closes and their versions',
  width: 'two-thirds',
  empty: 'Nothing is sealed yet. Post a date to /api/v1/closes, or wait for the scheduled close.',
  part: table([
    { ...column.text('Date', 'date'), cell: ({ date, version }) => h('a', { href: link('overview', { date, version }) }, date) },
    column.numeric('Version', 'version'), column.text('Sealed', close => moment(close.sealed_at)), column.text('Build', 'build'),
    { ...column.text('State', 'state'), cell: close => statusBadge(close.state) },
    { ...column.prose('Closed again because', 'reason'), cell: changesOf }, column.prose('Outdated because', 'outdated_reason'),
  ], { size: 6 }),
  load: () => page.snapshots.map(close => ({ ...close, state: close.outdated ? 'outdated' : 'ok' })).reverse(),
});
