// What a new CDS or other collateral terms would do to one netting set, on the live market.
import { post } from '../api.js';
import { label } from '../format.js';
import { card, Failure } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { form, group, input, select } from '../parts/form.js';
import { table } from '../parts/table.js';

const COLLATERAL = ['none', 'threshold', 'market_value', 'optimal', 'model_independent'];
const THRESHOLDS = ['threshold_counterparty', 'threshold_own'];
const OF_A_CSA = /^(threshold|minimum_transfer|independent_amount|initial_margin|collateral_|margin_period|rehypothecation)/;

export async function whatIf(page, id) {
  const [set] = await page.read('summaries', { scope: 'netting_set', id });
  const today = page.status.business_date;
  const fiveYears = `${Number(today.slice(0, 4)) + 5}-12-20`;
  const fields = [
    group('A new trade',
      input('Reference name', 'name', { placeholder: 'blank for none' }),
      select('Type', 'type', [['cds', 'CDS'], ['index_cds', 'Index CDS']]),
      select('Protection', 'side', ['buy', 'sell']),
      input(`Notional ${set?.terms.currency ?? ''}`, 'notional', { type: 'number', min: 1, step: 'any', value: 10_000_000 }),
      input('Maturity', 'maturity', { type: 'date', value: fiveYears }),
      input('Coupon bp', 'coupon_bp', { type: 'number', min: 0, step: 'any', value: 100 })),
    group('Other terms',
      select('Collateral', 'collateral', [['', 'as agreed'], ...COLLATERAL]),
      input('Their threshold', THRESHOLDS[0], { placeholder: 'as agreed' }),
      input('Our threshold', THRESHOLDS[1], { placeholder: 'as agreed' })),
  ];
  return card({
    title: 'What if',
    note: 'on the live market; nothing is stored',
    load: () => null,
    part: form({
      fields,
      action: 'Value it',
      ask: values => post('what-if', {}, proposal(set, values, today), page.signal),
      caption: ([row]) => row
        ? `Market of ${row.date}, batch ${row.sequence}, ${row.model} model. ${row.terms ?? ''}. ${row.reason ?? ''}`
        : 'No change.',
      answer: table([
        column.text('Measure', row => `${label(row.measure)} ${row.risk_factor ?? ''}`.trim()), column.currency,
        column.amount('Before', 'before'), column.amount('After', 'after'), column.change('Change', 'change'),
        column.amount('Std error', 'std_error'), column.text('Running bp', row => row.running_bp?.toFixed(2) ?? ''), column.status,
      ]),
    }),
  });
}

function proposal(set, values, today) {
  if (!set) throw new Failure('This netting set has no live figures to compare with.');
  const { name, type, side, notional, maturity, coupon_bp, ...csa } = values;
  const hasTerms = Object.keys(csa).length > 0;
  if (!name && !hasTerms) throw new Failure('Give a reference name for a new trade, or other collateral terms.');

  const trade = { type, name, side, notional, maturity, coupon_bp, currency: set.terms.currency, trade_date: today };
  const collateral = csa.collateral ?? 'threshold';
  const applies = cell => collateral === 'none' ? !OF_A_CSA.test(cell) : collateral === 'threshold' || !THRESHOLDS.includes(cell);
  const kept = Object.fromEntries(Object.entries(set.terms).filter(([cell]) => applies(cell)));

  // Without a CSA nobody posts, so a threshold that is left as agreed is infinite once the other is given.
  const keepsOneWay = set.terms.collateral === 'none' && collateral === 'threshold' && THRESHOLDS.some(cell => cell in csa);
  if (keepsOneWay) THRESHOLDS.forEach(cell => kept[cell] = 'inf');
  return {
    ...name && { trades: [{ id: `what-if ${Date.now()}`, netting_set: set.id, ...trade }] },
    ...hasTerms && { netting_sets: [{ ...kept, ...csa, collateral }] },
  };
}
