// Asks the service for its status every second. That says when to read the figures again, and whether they can be believed:
// unlike an open stream, it also fails when the database is down or the network goes silent.
import { get, Refusal } from './api.js';

const INTERVAL = 1000;
const TIMEOUT = 4000;

/** A close changes the list of snapshots, and so may any new input, by outdating one. That is not worth asking every second. */
const SNAPSHOTS_INTERVAL = 10_000;

/** Tells a listener {status, snapshots, heardAt} after each answer, or the last of those with an `error`. */
export function watch(listener) {
  let state = { status: null, snapshots: [], heardAt: null };
  let listed = { closes: null, at: 0 };
  let timer, turn = 0;

  async function read() {
    const status = await get('status', {}, AbortSignal.timeout(TIMEOUT));
    const closes = JSON.stringify([status.last_snapshot, status.closes_under_way.map(close => close.date)]);
    const isDue = closes !== listed.closes || Date.now() - listed.at > SNAPSHOTS_INTERVAL;
    const snapshots = isDue ? await get('snapshots', {}, AbortSignal.timeout(4 * TIMEOUT)) : state.snapshots;
    return { status, snapshots, heardAt: new Date(), listed: isDue ? { closes, at: Date.now() } : listed };
  }

  async function ask() {
    const own = ++turn;
    clearTimeout(timer);
    const next = await read().catch(error => ({ ...state, error }));
    if (own !== turn) return;
    [state, listed] = [next, next.listed ?? listed];
    if (!needsKey(state)) timer = setTimeout(ask, INTERVAL);
    listener(state);
  }

  // A browser slows the timers of a tab that is hidden.
  document.addEventListener('visibilitychange', () => {
    if (!document.hidden) ask();
  });
  addEventListener('offline', ask);
  ask();
  return { ask };
}

export const needsKey = ({ error }) => error instanceof Refusal && error.status === 401;
