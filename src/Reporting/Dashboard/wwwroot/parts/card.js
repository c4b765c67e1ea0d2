// A card loads its own data and shows it in one part, or says that it is loading, empty or failing.
import { Refusal } from '../api.js';
import { h, update } from '../dom.js';

/** The pause after a load is this multiple of its duration, which leaves the service's cores to valuation. */
const COOLDOWN_FACTOR = 3;
const MAX_COOLDOWN = 3000;

/**
 * @param part {element, tools, needsBox, show(data)}. Its `show` gives false if there is nothing to show.
 * @param load Gives the data. It is called every second, and the page answers from memory unless something has changed.
 * @param empty What to say, and what to do, if there is nothing to show.
 * @param note Text beside the title. Like `empty`, it may be a function.
 */
export function card({ title, note, width, part, load, waiting = 'Loading…', empty = 'There is nothing to show.' }) {
  const remark = h('span');
  const message = h('p', { class: 'note' }, waiting);
  const tools = h('div', { class: 'tools', hidden: true }, part.tools);
  const content = h('div', { class: 'content', hidden: true }, part.element);
  const element = h('section', { class: `card ${width ?? ''}`, 'aria-label': title ?? 'Key figures' },
    title && h('header', {}, h('h2', {}, title), remark, tools), message, content);
  let nextLoadAt = 0;

  function say(kind, words) {
    Object.assign(message, { className: kind, hidden: !words });
    update(message, words);
    element.classList.toggle('failing', kind === 'problem');
  }

  async function refresh() {
    const started = performance.now();
    if (started < nextLoadAt) return;
    nextLoadAt = Infinity;
    try {
      const data = await load();
      if (!element.isConnected) return;
      update(remark, wordsOf(note, data));

      // A chart takes its size from its box, so the box is shown first.
      if (part.needsBox) content.hidden = false;
      content.hidden = tools.hidden = await part.show(data, title) === false;
      say('note', content.hidden && wordsOf(empty));
    } catch (error) {
      if (error.name !== 'AbortError') say('problem', explanation(error));
    } finally {
      nextLoadAt = performance.now() + Math.min(COOLDOWN_FACTOR * (performance.now() - started), MAX_COOLDOWN);
    }
  }

  return { element, refresh };
}

export const wordsOf = (words, data) => typeof words === 'function' ? words(data) : words;

/** Why some figures could not be computed. A card shows it in place of them. */
export class Failure extends Error { }

export function explanation(error) {
  if (error instanceof Refusal || error instanceof Failure) return `✕ ${error.message}`;
  if (/fetch|network|load failed/i.test(error.message)) return '✕ The service cannot be reached. Check that it is running.';
  console.error(error);
  return `✕ This could not be shown, through a bug in the page: ${error.message}`;
}

/** Something that stands among the cards and never changes. */
export const fixture = element => ({ element, refresh() { } });
