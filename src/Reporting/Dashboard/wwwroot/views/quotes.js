// Tables of quotes, and the settling of those that are flagged.
import { post } from '../api.js';
import { h, update } from '../dom.js';
import { card, explanation } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { table } from '../parts/table.js';

const KEY = [
  'date', 'kind', 'name', 'tenor', 'currency', 'tier', 'doc_clause', 'coupon_bp', 'attach_pct', 'detach_pct', 'strike',
  'floating', 'source',
];

const strikes = ({ attach_pct, detach_pct, strike }) => detach_pct === null ? strike : `${attach_pct}-${detach_pct}%`;

export const quoteColumns = [
  column.text('Name', 'name'), column.text('Kind', 'kind'), column.text('Tenor', 'tenor'),
  column.minor(column.numeric('Age, days', 'age_days')), column.text('Strike', strikes),
  column.text('Terms', quote => [quote.floating, quote.currency, quote.tier, quote.doc_clause].filter(Boolean).join(' ')),
  column.numeric('Coupon bp', 'coupon_bp'), column.numeric('Value', quote => quote.kind === 'default' ? null : quote.value),
  column.numeric('Bid', 'bid'), column.numeric('Ask', 'ask'), column.text('Date', 'date'),
  column.text('Time', quote => quote.time?.slice(0, 8)), column.text('Source', 'source'), column.prose('Flagged', 'doubt'),
];

export const keyOf = quote => Object.fromEntries(KEY.filter(cell => quote[cell] !== null).map(cell => [cell, quote[cell]]));

/** A tick may reuse a button for another row. So the button carries its whole request, and the table listens. */
function settleButton(quote, words, status) {
  return h('button', { type: 'button', 'data-row': JSON.stringify({ ...keyOf(quote), status }) }, words);
}

const settle = {
  label: 'Settle',
  isAction: true,
  has: () => true,
  value: () => null,
  cell: quote => [settleButton(quote, 'Confirm', 'confirmed'), ' ', settleButton(quote, 'Withdraw', 'withdrawn')],
};

export function flagged(page) {
  const outcome = h('p', { role: 'status', hidden: true });
  const shown = card({
    title: 'Flagged quotes',
    note: 'they are used, and what rests on them is stale until they are confirmed or withdrawn',
    empty: '✓ No quote that counts is flagged.',
    part: table(page.isLive ? [...quoteColumns, settle] : quoteColumns, { size: 6 }),
    load: () => page.read('market/flags', page.asOf),
  });

  function say(kind, words) {
    Object.assign(outcome, { className: kind, hidden: false });
    update(outcome, words);
  }

  shown.element.append(outcome);
  shown.element.addEventListener('click', async ({ target }) => {
    if (!target.dataset.row) return;
    const row = JSON.parse(target.dataset.row);
    try {
      const { rejected, warnings, requests } = await post('quotes', {}, [row]);
      const quote = [row.name, row.kind, row.tenor].filter(Boolean).join(' ');
      if (rejected.length > 0) say('problem', `✕ ${rejected[0].reason}`);
      else if (requests) say('note', `${quote} stays flagged until a second person approves request ${requests[0]}.`);
      else say('note', [`${quote} of ${row.date} is ${row.status}.`, ...warnings].join(' '));
    } catch (error) {
      say('problem', explanation(error));
    }
  });
  return shown;
}
