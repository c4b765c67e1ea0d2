// A form that changes something and is recorded in the log. It is shown only to those whose role allows it.
import { h } from '../dom.js';
import { card } from './card.js';
import { input } from './fields.js';
import { form } from './form.js';

/**
 * @param roles Any of these may act.
 * @param act Is given the fields, with the name in `by` if the caller's key has none. It gives the words for what was done.
 * @returns A list of one card, or of none.
 */
export async function actionCard(page, { title, note, roles, fields, action, act }) {
  const caller = await page.read('caller');
  if (!roles.some(role => caller.roles.includes(role))) return [];

  const part = form(page, {
    fields: caller.name ? fields : [...fields, input('Your name', 'by', { required: true })],
    action,
    waiting: 'Sending it…',
    ask: act,
    caption: words => words,
    answer: { element: h('div'), show() { } },
    isAction: true,
  });
  return [card({ title, note: [note, caller.name && `as ${caller.name}`].filter(Boolean).join(' · '), part, load: () => null })];
}
