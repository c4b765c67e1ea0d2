// The bar at the top: the views, the choice of live or a close, the state of the connection, and the theme.
import { change, here, link } from './address.js';
import { Refusal } from './api.js';
import { h, update } from './dom.js';
import { clock, duration } from './format.js';
import { needsKey } from './watch.js';

/** Seconds for which an input may wait before the figures stop being called live. */
const BEHIND = 5;
const THEME = 'riskpipe.theme';

const element = id => document.getElementById(id);

export function startBar(onTheme) {
  const root = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  root.dataset.theme = localStorage.getItem(THEME) ?? '';
  system.addEventListener('change', onTheme);
  element('theme').addEventListener('click', () => {
    const isDark = root.dataset.theme ? root.dataset.theme === 'dark' : system.matches;
    localStorage.setItem(THEME, root.dataset.theme = isDark ? 'light' : 'dark');
    onTheme();
  });
  element('skip').addEventListener('click', () => element('view').focus());
  element('date').addEventListener('change', event => change({ date: event.target.value, version: null }));
  element('version').addEventListener('change', event => change({ version: event.target.value }));
}

export function showBar(views, state) {
  const { view, parameters: { date, version } } = here();
  update(element('views'), Object.entries(views).filter(([, each]) => each.tab).map(([name, each]) =>
    h('a', { href: link(name), 'aria-current': name === view && 'page' }, each.tab)));

  const dates = [...new Set([...state.snapshots.map(close => close.date), date].filter(Boolean))].sort().reverse();
  choose(element('date'), [['', 'Live'], ...dates.map(each => [each, each])], date ?? '');
  const versions = state.snapshots.filter(close => close.date === date).map(close => close.version).reverse();
  choose(element('version'), versions.map(each => [each, `v${each}`]), version ?? versions[0]);
  element('version').hidden = versions.length < 2;

  const [kind, words] = connection(state, date, views[view]?.isStill);
  document.body.dataset.connection = kind;
  update(element('connection'), words);
  element('alarm').hidden = kind !== 'lost';
  update(element('alarm'), kind === 'lost' && alarm(state));
}

function choose(select, options, value) {
  update(select, options.map(([key, label]) => h('option', { value: key }, label)));
  if (select.dataset.value !== `${value}` || document.activeElement !== select) select.value = select.dataset.value = value;
}

function connection({ status, error }, date, isStill) {
  if (needsKey({ error })) return ['waiting', 'Key needed'];
  if (error) return ['lost', '✕ Disconnected'];
  if (!status) return ['waiting', 'Connecting…'];
  if (date) return ['sealed', '■ Sealed'];
  if (isStill) return ['still', '■ Not ticking'];
  if (status.oldest_due_seconds > BEHIND) return ['behind', `▲ ${duration(status.oldest_due_seconds)} behind`];
  return ['live', '● Live'];
}

function alarm({ error, heardAt }) {
  const cause = error instanceof Refusal ? `The service cannot answer: ${error.message}.` : 'The service cannot be reached.';
  return `${cause} ${heardAt ? `Nothing below is newer than ${clock(heardAt)}.` : ''} Trying again every second.`;
}
