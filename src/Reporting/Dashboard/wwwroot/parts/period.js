// The span that a comparison covers: from an earlier close, which the reader may choose, to what the bar has chosen.
import { change } from '../address.js';
import { h } from '../dom.js';
import { fixture } from './card.js';
import { statusBadge } from './figure.js';

export const NO_PERIOD = 'There is no earlier close to compare with. Choose a later date at the top right, or wait for a close.';

/** {from, since, parameters, chooser}, or null if there is nothing before. */
export function period(page) {
  const earlier = page.isLive
    ? page.snapshots.filter(close => close.date <= page.date)
    : page.snapshots.slice(0, page.snapshots.indexOf(page.close));
  const { from: date, from_version: version } = page.parameters;
  const from = earlier.findLast(close => close.date === date && (!version || close.version === Number(version)))
    ?? earlier.findLast(close => close.date < page.date) ?? earlier.at(-1);
  if (!from) return null;

  function choose({ target }) {
    const close = earlier[target.value];
    change({ from: close.date, from_version: close.version });
  }

  const options = earlier.map((close, at) =>
    h('option', { value: at, selected: close === from }, close.date, close.version > 1 && ` v${close.version}`));
  const since = { from: from.date, from_version: from.version };
  return {
    from,
    since,
    parameters: { ...since, ...page.isLive ? { live: true } : { to: page.close.date, to_version: page.close.version } },
    chooser: fixture(
      h('label', { class: 'choices' }, 'Since the close of', h('select', { onchange: choose }, options.reverse()),
        from.outdated && h('span', { title: from.outdated_reason }, statusBadge('outdated')))),
  };
}
