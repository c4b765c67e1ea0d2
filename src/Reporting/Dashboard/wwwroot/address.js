// The part of the URL after #, which says all that is on the screen: #/names?id=LEH&date=2008-09-15&version=1

export function query(parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return given.length ? `?${new URLSearchParams(given)}` : '';
}

export function here() {
  const [, view, search] = location.hash.match(/^#?\/?([^?]*)(.*)$/s);
  return { view: view || 'overview', parameters: Object.fromEntries(new URLSearchParams(search)) };
}

/** The address of a view, at the date and version that are on the screen unless the parameters name others. */
export function link(view, parameters = {}) {
  const { date, version } = here().parameters;
  return `#/${view}${query({ date, version, ...parameters })}`;
}

/** Goes to the same view with some parameters changed. */
export function change(parameters) {
  location.hash = link(here().view, { ...here().parameters, ...parameters });
}

const VIEW_OF_SCOPE = { trade: 'trades', netting_set: 'counterparties', name: 'names', counterparty: 'names', index: 'tranches' };

/** Gives the address of a subject's view, or null if it has no view of its own. */
export const subjectLink = (scope, id) => scope in VIEW_OF_SCOPE ? link(VIEW_OF_SCOPE[scope], { id }) : null;
