// A form that asks the service a question, and shows the answer in another part. Ticks leave both alone.
import { Refusal } from '../api.js';
import { h, update } from '../dom.js';
import { explanation, Failure } from './card.js';
import { FieldError, read } from './fields.js';

/** The service reads a form as a table. It places a mistake by route and row, which mean nothing to whoever typed it. */
const PLACE = /POST \/\S+?(?:, [\w ]+?)*?: /g;

/**
 * @param ask Is given the fields that are filled in and a signal, and gives the data for the part.
 * @param caption Gives words to stand above an answer.
 * @param isAction Whether asking changes something. It cannot be taken back, so the fields are locked until the answer comes.
 */
export function form(page, { fields, action, ask, answer, caption, waiting = 'Valuing…', isAction = false }) {
  const button = h('button', { class: 'primary' }, action);
  const element = h('form', { class: 'form', onsubmit: submit, oninput: withdraw }, fields, button);
  const message = h('p', { role: 'status', hidden: true });
  const result = h('div', { hidden: true }, answer.element);
  let asking = new AbortController();

  function say(kind, words, hasAnswer = false) {
    Object.assign(message, { className: kind, hidden: !words });
    update(message, words);
    result.hidden = !hasAnswer;
  }

  /** An answer must not stand under another question, so an edit drops it, even one that is still on its way. */
  function withdraw() {
    asking.abort();
    button.disabled = false;
    element.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
    say('note', '');
  }

  async function submit(event) {
    event.preventDefault();
    withdraw();
    asking = new AbortController();
    const signal = AbortSignal.any([asking.signal, page.signal]);
    button.disabled = true;
    say('note', waiting);
    try {
      const values = read(element);
      element.inert = isAction;
      const data = await ask(values, signal);
      element.inert = false;
      signal.throwIfAborted();
      await answer.show(data, action);
      signal.throwIfAborted();
      say('note', caption(data), true);
    } catch (error) {
      element.inert = false;
      if (signal.aborted) return;
      complain(error instanceof Refusal ? inFormTerms(error) : error);
    }
    button.disabled = false;
  }

  function inFormTerms(refusal) {
    const text = refusal.message.split('\n')[0].replace(PLACE, '');
    const [, name, complaint] = /^column (\w+) (.*)$/.exec(text) ?? [];
    return name ? new FieldError(name, complaint) : new Failure(text);
  }

  function complain(error) {
    if (!(error instanceof FieldError)) return say('problem', explanation(error));

    const field = [...element.elements].find(each => each.name === error.field);
    const label = field?.labels[0].querySelector('span') ?? field?.closest('fieldset').querySelector('legend');
    say('problem', `✕ ${label?.textContent ?? error.field} ${error.message}`);
    field?.setAttribute('aria-invalid', true);
    field?.closest('details')?.setAttribute('open', '');
    field?.focus();
  }

  return { element: h('div', {}, element, message, result), show: () => true };
}
