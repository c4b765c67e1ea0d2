// The state of each version of a date, and the forms that sign one off, reopen it or void it.
import { postAs } from '../api.js';
import { moment } from '../format.js';
import { actionCard } from '../parts/action.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { checkbox, group, input, select } from '../parts/fields.js';
import { table } from '../parts/table.js';

/** So many subjects have a field of their own. The others share one comment. */
const MAX_OWN_COMMENTS = 12;

export async function signOff(page, sealed, loadVersions) {
  const doubts = await page.read('sign-off/doubts', sealed);
  const versions = card({
    title: 'Versions',
    note: 'a signed version is the official close, and a correction waits until its date is reopened',
    part: table([
      column.numeric('Version', 'version'), column.text('State', 'state'), column.text('By', 'decided_by'),
      column.text('At', row => row.decided_at && moment(row.decided_at)), column.prose('Reason', 'decision_reason'),
      column.prose('Outdated', row => page.outdated(row) && `▲ ${page.outdated(row)}`),
      column.minor(column.text('Sealed', row => moment(row.sealed_at))),
    ], { hasFilter: false }),

    // The list is copied so that the table is drawn again, since a version becomes outdated without an action.
    load: async () => [...await loadVersions()],
  });
  const notOk = card({
    title: 'To comment on',
    empty: '✓ Every figure of this version is ok.',
    part: table([column.subject('Id'), column.text('Scope', 'scope'), column.prose('Why', 'detail')], { size: 6 }),
    load: () => doubts,
  });
  return [versions, notOk, ...await sign(page, sealed, doubts), ...await undo(page, sealed)];
}

function sign(page, sealed, doubts) {
  const ids = [...new Set(doubts.map(doubt => doubt.id))];
  const own = ids.slice(0, MAX_OWN_COMMENTS);
  const commentFields = [...own.map((id, at) => input(id, `comment_${at}`)), input('All others', 'others')];
  return actionCard(page, {
    title: 'Sign off',
    roles: ['control'],
    fields: [
      ...ids.length > 0 ? [group('Comments', ...commentFields)] : [],
      input('Remark', 'reason'),
      checkbox('Even if it is outdated', 'outdated', 'true'),
    ],
    action: `Sign version ${sealed.version}`,
    async act(values) {
      const comments = [...own.map((id, at) => [id, values[`comment_${at}`]]), ['*', values.others]].filter(([, text]) => text);
      const { decided_by } = await postAs(values.by, 'sign-off', {}, {
        ...sealed, reason: values.reason, allow_outdated: values.outdated.length > 0, comments: Object.fromEntries(comments),
      });
      return `✓ Version ${sealed.version} of ${sealed.date} is signed off by ${decided_by}.`;
    },
  });
}

const undo = (page, { date, version }) => actionCard(page, {
  title: 'Reopen or void',
  note: `reopen ${date}, or void its version ${version}; the figures stay on record`,
  roles: ['control'],
  fields: [
    select('Action', 'route', ['reopen', 'void']),
    input('Reason', 'reason', { required: true }),
  ],
  action: 'Do it',
  async act({ by, route, reason }) {
    const done = await postAs(by, route, {}, route === 'void' ? { date, version, reason } : { date, reason });
    return `✓ Version ${done.version} of ${date} is ${done.state}.`;
  },
});
