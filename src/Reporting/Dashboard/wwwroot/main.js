// Opens the view that the address names, and keeps it current.
import { here, link } from './address.js';
import { hasKey, setKey } from './api.js';
import { showBar, startBar } from './bar.js';
import { h, update } from './dom.js';
import { clock, label, moment } from './format.js';
import { Page } from './page.js';
import { explanation } from './parts/card.js';
import { load, views } from './views/index.js';
import { needsKey, watch } from './watch.js';

const SLOW = 500;
const PREFETCH_DELAY = 3000;

const main = document.getElementById('view');
const signIn = document.getElementById('sign-in');

let state = { status: null, snapshots: [] };

/** What is on the screen: {page, cards, dateline, caution, stillSince, retry}. */
let screen = null;

async function open() {
  screen?.page.leave();
  screen = null;
  showBar(views, state);
  if (!state.status || needsKey(state)) return;

  const { view: name, parameters } = here();
  const page = new Page(parameters, state);
  const own = screen = { page, cards: [], dateline: h('p'), caution: h('p', { class: 'caution', hidden: true }) };
  own.stillSince = views[name]?.isStill && new Date();
  main.setAttribute('aria-busy', true);

  // The last view's figures would no longer tick while this one is awaited.
  const slow = setTimeout(() => {
    if (screen === own) main.replaceChildren(h('p', { class: 'card note' }, 'Loading…'));
  }, SLOW);
  const view = await build(name, page);
  clearTimeout(slow);
  if (screen !== own) return;

  Object.assign(own, { cards: view.cards ?? [], retry: !view.cards && !(own.stillSince && page.date) });
  document.title = `${view.title} · riskpipe`;
  main.replaceChildren(
    h('div', { class: 'heading' }, h('h1', {}, view.title), own.dateline,
      own.stillSince && h('button', { type: 'button', onclick: open }, 'Compute again')),
    own.caution,
    h('div', { class: 'grid' }, view.cards?.map(card => card.element) ?? h('p', { class: 'card note' }, view.instead)));
  await refresh();
  if (screen === own) main.setAttribute('aria-busy', false);
}

/** A view is {title, cards}, or {title, instead} with words for why it has nothing to show. */
async function build(name, page) {
  const view = Object.hasOwn(views, name) && views[name];
  if (!view) return { title: 'No such view', instead: ['Go to the ', h('a', { href: link('overview') }, 'overview'), '.'] };
  if (!page.isLive && !page.close) {
    return { title: 'No such close', instead: 'This date and version have not been sealed. Choose another at the top right.' };
  }
  if (!page.date && !view.needsNoQuotes) {
    const instead = [
      h('a', { href: link('upload') }, 'Upload'), ' a book and its quotes, post them to /api/v1/trades and /api/v1/quotes, ',
      'or run "riskpipe import FOLDER" on this store. To look around first, run "riskpipe demo --live".',
    ];
    return { title: 'No quotes yet', instead };
  }
  try {
    const buildView = await load(name);
    return await buildView(page);
  } catch (error) {
    return { title: view.tab ?? label(name), instead: explanation(error) };
  }
}

function refresh() {
  const { page, cards, dateline, caution, stillSince } = screen;
  const close = !page.isLive && page.close;
  const isSigned = close?.state === 'signed';
  const decision = isSigned ? `signed off by ${close.decided_by}` : 'not signed off';
  const sealed = close && `Close of ${close.date}, version ${close.version}, sealed ${moment(close.sealed_at)}, ${decision}`;
  const live = stillSince
    ? `The live market of ${page.date}, as it stood at ${clock(stillSince)}`
    : `Live, business date ${page.date}${page.status.due_units.risk > 0 ? ' · sensitivities are catching up' : ''}`;
  update(dateline, sealed || (page.isLive && page.date && live));
  Object.assign(main.dataset, { date: page.date ?? '', version: close?.version ?? '' });
  caution.hidden = !close?.outdated;
  const remedy = isSigned ? 'The corrections wait until the date is reopened' : 'Close the date again, or choose a newer version';
  update(caution, close?.outdated && `▲ This version is outdated: ${close.outdated_reason}. ${remedy}.`);
  return Promise.all(cards.map(card => card.refresh()));
}

function follow(next) {
  const before = state;
  state = next;
  showBar(views, state);
  if (needsKey(state)) return askForKey();
  if (state.error) return;

  signIn.close();
  const mark = ({ status, snapshots, error }) =>
    `${status?.business_date} ${status?.valued_sequence} ${snapshots.length} ${error}`;
  const isNewDay = screen?.page.isLive && before.status?.business_date !== state.status.business_date
    && !views[here().view]?.needsNoQuotes;
  if (!screen || isNewDay || (screen.retry && mark(before) !== mark(state))) return open();
  if (before.error) screen.page.forget();
  screen.page.follow(state);
  refresh();
}

/** The figures leave the page, so that nothing old is uncovered if the dialog is closed. */
function askForKey() {
  screen?.page.leave();
  screen = null;
  main.replaceChildren();
  signIn.querySelector('.problem').hidden = !hasKey();
  if (!signIn.open) signIn.showModal();
}

// The first view's files load while the status is awaited. The others follow, so that they are there during an outage.
Promise.allSettled(Object.keys(views).filter(name => name === here().view).map(load));
setTimeout(() => Promise.allSettled(Object.keys(views).map(load)), PREFETCH_DELAY);

startBar(() => dispatchEvent(new Event('themechange')));
const watcher = watch(follow);
addEventListener('hashchange', async () => {
  // Another grouping or date of the same subject keeps the reader's place.
  const previousTitle = document.title;
  const scrollPosition = scrollY;
  await open();
  scrollTo(0, document.title === previousTitle ? scrollPosition : 0);
});
signIn.addEventListener('cancel', event => event.preventDefault());

// A browser lets a second Escape close the dialog, whatever the page says.
signIn.addEventListener('close', () => {
  if (needsKey(state)) askForKey();
});
signIn.addEventListener('submit', event => {
  event.preventDefault();
  setKey(event.target.elements.key.value.trim());
  event.target.reset();
  watcher.ask();
});
