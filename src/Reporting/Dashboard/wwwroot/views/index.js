// Every view, by its name in the address. Those with a tab are in the bar. One that is still values the book
// again, so it does not follow ticks.

export const views = {
  overview: { tab: 'Overview' },
  trades: { tab: 'Trades' },
  counterparties: { tab: 'Counterparties' },
  xva: { tab: 'XVA' },
  pricing: { tab: 'Pricing' },
  names: { tab: 'Names' },
  tranches: { tab: 'Tranches' },
  cocos: { tab: 'CoCos' },
  risk: { tab: 'Risk' },
  explain: { tab: 'Explain', isStill: true },
  stress: { tab: 'Stress', isStill: true },
  limits: { tab: 'Limits' },
  capital: { tab: 'Capital' },
  market: { tab: 'Market' },
  controls: { tab: 'Month-end' },
  operations: { tab: 'Operations', needsNoQuotes: true },
  upload: { tab: 'Upload', needsNoQuotes: true },
  diff: { isStill: true },
  lineage: { isStill: true },
};

/** Gives the function that builds a view. It has the view's name, and so has its file. */
export const load = async name => (await import(`./${name}.js`))[name];
