// A month-end: price verification, approvals, sign-off, the corrections that came after it, and who did what.
import { postAs } from '../api.js';
import { label, moment } from '../format.js';
import { actionCard } from '../parts/action.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { input, select } from '../parts/fields.js';
import { form } from '../parts/form.js';
import { table } from '../parts/table.js';
import { overrides } from './overrides.js';
import { priceVerification } from './price-verification.js';
import { signOff } from './sign-off.js';

const INTERVAL = 1000;

export async function controls(page) {
  if (!page.sealed) return { title: 'Month-end', instead: 'No date has been closed yet. Run "riskpipe close".' };

  // The view stays on this version, so that what is signed is what has been reviewed.
  const { sealed } = page;
  const newest = page.poll('audit', INTERVAL, { limit: 1 });

  /** Every action is in the log, so an answer holds until the log grows. */
  function sinceLastAction(route, parameters) {
    let entry, ask;
    return async () => {
      const last = (await newest())[0]?.entry;
      if (!ask || last !== entry) {
        entry = last;
        ask = page.once(route, parameters);
      }
      return ask().catch(error => {
        ask = null;
        throw error;
      });
    };
  }

  const groups = await Promise.all([
    signOff(page, sealed, sinceLastAction('sign-offs', { from: sealed.date, to: sealed.date })),
    corrections(page, sealed),
    priceVerification(page, sealed, sinceLastAction('price-differences', sealed)),
    approvals(page, sinceLastAction('approvals')),
    overrides(page, sealed),
    log(sinceLastAction('audit', { date: sealed.date })),
  ]);
  return { title: `Month-end of ${sealed.date}, version ${sealed.version}`, cards: groups.flat() };
}

const time = (heading, field) => ({ ...column.text(heading, field), cell: row => moment(row[field]) });

const corrections = (page, sealed) => card({
  title: 'Corrections',
  note: 'what closing the date again would change',
  load: () => null,
  part: form(page, {
    fields: [],
    action: 'Value them',
    ask: () => page.once('corrections', sealed)(),
    caption: rows => rows.length > 0 ? 'None of this is in the version above.' : '✓ No value would change.',
    answer: table([
      column.subject('Id'), column.text('Measure', row => label(row.measure)), column.currency,
      column.amount('As closed', 'signed'), column.amount('Corrected', 'corrected'), column.change('Effect', 'effect'),
      column.status, column.reason,
    ]),
  }),
});

async function approvals(page, load) {
  const waiting = card({
    title: 'Waiting for a second person',
    empty: '✓ No request is waiting.',
    part: table([
      column.numeric('Request', 'request'), column.prose('What', 'subject'), column.prose('Change', 'detail'),
      column.text('Date', 'date'), column.text('By', 'requested_by'), time('At', 'requested_at'), column.reason,
    ], { size: 6 }),
    load,
  });
  const decide = await actionCard(page, {
    title: 'Decide a request',
    roles: ['control'],
    fields: [
      input('Request', 'request', { required: true, inputmode: 'numeric' }),
      select('Decision', 'decision', ['approve', 'reject']), input('Reason', 'reason'),
    ],
    action: 'Decide',
    async act({ by, decision, ...request }) {
      const { state, subject } = await postAs(by, decision, {}, request);
      return `✓ Request ${request.request}, on ${subject}, is ${state}.`;
    },
  });
  return [waiting, ...decide];
}

const log = load => card({
  title: 'Who did what',
  note: 'the last 1,000 entries for this date, newest first',
  part: table([
    time('At', 'acted_at'), column.text('Who', 'actor'), column.minor(column.text('As', 'credential')),
    column.text('Action', 'action'), column.numeric('Version', 'version'), column.prose('What', 'subject'), column.reason,
    column.prose('Detail', 'detail'),
  ]),
  load: async () => (await load()).toReversed(),
});
