// The capital held for CVA risk, and the book's value at risk.
import { label } from '../format.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { figure, figureOf, statusBadge } from '../parts/figure.js';
import { unlessUnclosed } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { tiles } from '../parts/tiles.js';
import { valueAtRisk } from './value-at-risk.js';

const CAPITAL = ['ba_cva_reduced', 'ba_cva_full', 'sa_cva'];
const NO_CAPITAL = 'The close has no netting set, so no capital.';

export const capital = page => ({
  title: 'Capital and VaR',
  cards: [
    card({
      title: 'CVA capital',
      note: () => page.sealedNote(),
      empty: unlessUnclosed(page, NO_CAPITAL),
      part: tiles(),
      async load() {
        const [total] = await page.readSealed('summaries', { scope: 'book', id: 'total' });
        return CAPITAL.map(measure => figureOf(total, measure)).filter(Boolean).map(row => ({
          label: label(row.measure), value: figure(row), unit: row.currency,
          badge: row.status !== 'ok' && statusBadge(row.status),
        }));
      },
    }),
    bySubject(page, 'Capital by counterparty', 'counterparty', column.measures('scva', 'capital_risk_weight_pct')),
    bySubject(page, 'Exposure at default', 'netting_set', [
      ...column.measures('ead', 'replacement_cost', 'add_on', 'pfe_multiplier'),
      column.measure('effective_maturity', 'Maturity, years'),
    ]),
    valueAtRisk(page),
  ],
});

const bySubject = (page, title, scope, figures) => card({
  title,
  note: () => page.sealedNote(),
  empty: unlessUnclosed(page, NO_CAPITAL),
  part: table([column.subject(label(scope)), column.currency, ...figures, column.statusOf(figures)], { largest: figures[0] }),
  load: async () => (await page.readSealed('summaries', { scope })).filter(figures[0].has),
});
