// What a new CDS or other collateral terms would do to one netting set, on the live market.
import { link } from '../address.js';
import { get } from '../api.js';
import { h } from '../dom.js';
import { sameId } from '../ids.js';
import { card, Failure } from '../parts/card.js';
import { amount, date, decimal, FieldError, group, input, select } from '../parts/fields.js';
import { form } from '../parts/form.js';
import { askForQuote, quote, quoteCaption } from '../parts/quote.js';
import { standardMaturity } from './pricing-terms.js';

const COLLATERAL = ['none', 'threshold', 'market_value', 'optimal', 'model_independent'];
const THRESHOLDS = ['threshold_counterparty', 'threshold_own'];
const OF_A_CSA = /^(threshold|minimum_transfer|initial_margin|collateral_(?!currency)|independent_amount|margin_period|rehyp)/;

export async function whatIf(page, id) {
  const set = await storedRow(id, page.signal);
  const fields = [
    group('A new trade',
      input('Reference name', 'name', { placeholder: 'blank for none' }),
      select('Type', 'type', [['cds', 'CDS'], ['index_cds', 'Index CDS']]),
      select('Protection', 'side', ['buy', 'sell']),
      amount(`Notional ${set?.currency ?? ''}`.trim(), 'notional', { value: '10,000,000' }),
      date('Maturity', 'maturity', standardMaturity(page.status.business_date)),
      decimal('Coupon bp', 'coupon_bp', { value: 100 })),
    group('Other terms',
      select('Collateral', 'collateral', [['', 'as agreed'], ...COLLATERAL]),
      amount('Their threshold', THRESHOLDS[0], { placeholder: 'as agreed' }),
      amount('Our threshold', THRESHOLDS[1], { placeholder: 'as agreed' })),
  ];
  return card({
    title: 'What if',
    note: ['on the live market; nothing is stored · ', h('a', { href: link('pricing', { netting_set: id }) }, 'other products')],
    load: () => null,
    part: form(page, {
      fields,
      action: 'Value it',
      answer: quote(),
      caption: quoteCaption,

      // The agreement may have been amended since the page was opened.
      ask: async (values, signal) => askForQuote(proposal(await storedRow(id, signal), values, page.status), signal),
    }),
  });
}

const storedRow = async (id, signal) =>
  (await get('book/rows', { table: 'netting_sets' }, signal)).find(row => sameId(row.netting_set, id));

function proposal(set, values, { business_date }) {
  if (!set) throw new Failure('The live book does not have this netting set.');
  const { name, type, side, notional, maturity, coupon_bp, ...csa } = values;
  const hasTerms = Object.keys(csa).length > 0;
  if (!name && !hasTerms) throw new Failure('Give a reference name for a new trade, or other collateral terms.');

  const { netting_set, currency } = set;
  return {
    trade: name && { type, name, side, notional, maturity, coupon_bp, currency, netting_set, trade_date: business_date },
    nettingSet: hasTerms && amended(set, csa),
  };
}

/** The netting set's row with the terms that were typed. Whatever was left as agreed keeps its effect. */
function amended(set, csa) {
  const collateral = csa.collateral ?? (['none', 'market_value'].includes(set.collateral) ? 'threshold' : set.collateral);
  const hasThresholds = !['none', 'market_value'].includes(collateral);
  const typed = THRESHOLDS.find(cell => cell in csa);
  if (typed && !hasThresholds) throw new FieldError(typed, `does not go with the collateral ${collateral}.`);

  // Without an agreement nobody posts, which is a threshold of infinity.
  const isNewAgreement = set.collateral === 'none' && hasThresholds;
  if (isNewAgreement && !typed) {
    throw new FieldError(THRESHOLDS[0], 'or ours is needed: as agreed, nobody posts. Type 0 for full margining.');
  }

  const endsAgreement = collateral === 'none' && set.collateral !== 'none';
  const applies = cell => endsAgreement ? !OF_A_CSA.test(cell) : hasThresholds || !THRESHOLDS.includes(cell);
  return {
    ...Object.fromEntries(Object.entries(set).filter(([cell]) => applies(cell))),
    ...isNewAgreement && Object.fromEntries(THRESHOLDS.map(cell => [cell, 'inf'])),
    ...csa,
    collateral,
  };
}
