// Every view, by its name in the address. Those with a tab are in the bar. One that is still values the book
// again, so it does not follow ticks.
import { capital } from './capital.js';
import { cocos } from './cocos.js';
import { counterparties } from './counterparties.js';
import { diff } from './diff.js';
import { explain } from './explain.js';
import { limits } from './limits.js';
import { lineage } from './lineage.js';
import { market } from './market.js';
import { names } from './names.js';
import { operations } from './operations.js';
import { overview } from './overview.js';
import { pricing } from './pricing.js';
import { risk } from './risk.js';
import { stress } from './stress.js';
import { trades } from './trades.js';
import { tranches } from './tranches.js';
import { upload } from './upload.js';
import { xva } from './xva.js';

export const views = {
  overview: { tab: 'Overview', build: overview },
  trades: { tab: 'Trades', build: trades },
  counterparties: { tab: 'Counterparties', build: counterparties },
  xva: { tab: 'XVA', build: xva },
  pricing: { tab: 'Pricing', build: pricing },
  names: { tab: 'Names', build: names },
  tranches: { tab: 'Tranches', build: tranches },
  cocos: { tab: 'CoCos', build: cocos },
  risk: { tab: 'Risk', build: risk },
  explain: { tab: 'Explain', build: explain, isStill: true },
  stress: { tab: 'Stress', build: stress, isStill: true },
  limits: { tab: 'Limits', build: limits },
  capital: { tab: 'Capital', build: capital },
  market: { tab: 'Market', build: market },
  operations: { tab: 'Operations', build: operations, needsNoQuotes: true },
  upload: { tab: 'Upload', build: upload, needsNoQuotes: true },
  diff: { build: diff, isStill: true },
  lineage: { build: lineage, isStill: true },
};
