// What a view reads from: the API at the chosen date and version. Cards that ask the same question share one answer.
import { query } from './address.js';
import { get } from './api.js';

export class Page {
  #answers = new Map();
  #leaving = new AbortController();
  #ticks = 0;
  #marks = {};

  /** @param parameters The parameters of the address. */
  constructor(parameters, state) {
    this.parameters = parameters;
    this.follow(state);
  }

  /** Takes the service's newest state, and drops the answers that it may have changed. */
  follow({ status, snapshots }) {
    const { date, version } = this.parameters;
    Object.assign(this, { status, snapshots, isLive: !date, date: date ?? status.business_date });

    /** The chosen snapshot; beside the live results the last, for the figures that only a close has. */
    this.close = snapshots.findLast(each => !date || (each.date === date && (!version || each.version === Number(version))));
    this.sealed = this.close && { date: this.close.date, version: this.close.version };
    this.asOf = this.isLive ? {} : this.sealed;

    const marks = {
      live: JSON.stringify([status.business_date, status.accepted_sequence, status.valued_sequence, status.due_units]),
      sealed: snapshots.length,
    };
    const isSealedAnew = marks.sealed !== this.#marks.sealed;

    // While units are due, figures change under the same sequence numbers.
    const hasTicked = marks.live !== this.#marks.live || Object.values(status.due_units).some(Boolean);
    this.#marks = marks;
    if (isSealedAnew) this.#answers.clear();
    if (hasTicked) this.#ticks++;
  }

  /** Forgets every answer, as after a lost connection. */
  forget() {
    this.#answers.clear();
  }

  get signal() {
    return this.#leaving.signal;
  }

  leave() {
    this.#leaving.abort();
  }

  /** An answer about sealed snapshots is cached until the next is sealed, and any other until the next tick. */
  read(route, parameters = {}) {
    const key = route + query(parameters);
    const tick = parameters.date || parameters.to ? 0 : this.#ticks;
    if (this.#answers.get(key)?.tick !== tick) {
      const answer = get(route, parameters, this.signal);
      this.#answers.set(key, { tick, answer });
      answer.catch(error => {
        const isPermanent = error.status < 500 && error.status !== 429;
        if (!isPermanent) this.#answers.delete(key);
      });
    }
    return this.#answers.get(key).answer;
  }

  /** For what changes without a tick, such as a queue: gives a function that asks again once its answer is old. */
  poll(route, interval, parameters = {}) {
    let answer, until = 0;
    return () => {
      if (Date.now() > until) {
        answer = get(route, parameters, this.signal);
        until = Date.now() + interval;
      }
      return answer;
    };
  }

  /** For a question that values the book again: gives a function that asks it once, however the market ticks. */
  once(route, parameters) {
    let answer;
    return () => answer ??= get(route, parameters, this.signal);
  }

  results(filter) {
    return this.read('results', { ...filter, ...this.asOf });
  }

  summaries(scope, filter = {}) {
    return this.read('summaries', { scope, ...filter, ...this.asOf });
  }

  async summary(scope, id) {
    return (await this.summaries(scope, { id }))[0];
  }

  /** Reads what only a close has: from the chosen one, or beside the live results from the last. */
  async readSealed(route, parameters) {
    return this.sealed ? this.read(route, { ...parameters, ...this.sealed }) : [];
  }

  /** Says so on a card that shows a close beside the live results. */
  sealedNote(note) {
    const close = this.isLive && this.close && `${this.close.outdated ? '▲ outdated ' : ''}close of ${this.close.date}`;
    return [note, close].filter(Boolean).join(' · ');
  }

  /** Why a close is outdated, or nothing if it is up to date. */
  outdated({ date, version }) {
    return this.snapshots.find(close => close.date === date && close.version === version)?.outdated_reason;
  }

  /** A subject at the closes before the date on the screen, oldest first. */
  async earlier(scope, id) {
    const to = this.snapshots.findLast(close => close.date < this.date)?.date;
    return to ? this.read('summaries/history', { scope, id, to }) : [];
  }

  /** Gives a subject at the earlier closes, and then as it is on the screen. */
  async history(scope, id) {
    const [earlier, now] = await Promise.all([this.earlier(scope, id), this.summary(scope, id)]);
    return now ? [...earlier, now] : earlier;
  }
}
