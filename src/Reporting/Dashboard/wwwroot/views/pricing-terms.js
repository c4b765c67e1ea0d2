// The fields for the terms of each product. The service lists a product's columns; this file says which to show first.
import { h } from '../dom.js';
import { heading } from '../format.js';
import { amount, date, decimal, group, input, select } from '../parts/fields.js';

const BUY_OR_SELL = ['buy', 'sell'];
const CALL_OR_PUT = ['call', 'put'];
const PAYER_OR_RECEIVER = ['payer', 'receiver'];

const credit = { name: 'Reference name', terms: ['coupon_bp'], isStandard: true };
const rates = { name: 'Floating rate', example: 'SOFR', terms: ['rate_pct'] };
const fx = { name: 'Pair', example: 'EURUSD', terms: ['strike'], years: 1 };
const shares = { name: 'Entity', notional: 'Shares', terms: ['strike'], years: 1 };
const security = { name: 'Issuer', terms: ['coupon_bp', 'coupons_per_year'] };

const PRODUCTS = {
  swap: { ...rates, sides: ['pay_fixed', 'receive_fixed'] },
  basis_swap: { ...rates, sides: ['receive', 'pay'], terms: ['margin_bp', 'other_rate_index'] },
  fra: { ...rates, terms: ['start_date', 'rate_pct'], years: 1 },
  cap: rates,
  floor: rates,
  swaption: { ...rates, terms: ['rate_pct', 'option_type', 'expiry'], optionTypes: PAYER_OR_RECEIVER },
  fx_forward: fx,
  fx_option: { ...fx, terms: ['strike', 'option_type', 'expiry'] },
  cross_currency_swap:
    { ...fx, sides: ['receive', 'pay'], terms: ['floating', 'margin_bp', 'other_notional', 'other_floating'], years: 5 },
  cds: credit,
  index_cds: { ...credit, name: 'Index' },
  tranche: { ...credit, name: 'Index', terms: ['coupon_bp', 'attach_pct', 'detach_pct'] },
  cds_option: { ...credit, terms: ['coupon_bp', 'option_type', 'expiry', 'strike_bp'], optionTypes: PAYER_OR_RECEIVER },
  equity_forward: shares,
  equity_option: { ...shares, terms: ['strike', 'option_type'] },
  bond: security,
  bond_option: { ...security, terms: [...security.terms, 'option_type', 'expiry', 'strike_pct'] },
  coco: { ...security, terms: [...security.terms, 'trigger', 'conversion'] },
};

/** Columns of every trade, which no product lists. */
const COMMON = [{ name: 'coupon_bp', form: 'number' }, { name: 'fee', form: 'number' }, { name: 'fee_date', form: 'date' }];

/** The types in the order in which they are offered. */
export const typesInOrder = products =>
  [...new Set([...Object.keys(PRODUCTS), ...products.map(product => product.type)])]
    .filter(type => products.some(product => product.type === type));

/** The maturity of the five-year CDS, which rolls on 20 March and 20 September. */
export function standardMaturity(today) {
  const year = Number(today.slice(0, 4));
  const day = today.slice(5);
  if (day < '03-20') return `${year + 4}-12-20`;
  return day < '09-20' ? `${year + 5}-06-20` : `${year + 5}-12-20`;
}

const yearsOn = (today, years) => `${Number(today.slice(0, 4)) + years}${today.slice(4).replace('02-29', '02-28')}`;

/** @param product {type, models, columns}, as the service lists it. */
export function termFields(product, today, currency) {
  const { name = 'Name', example, notional = 'Notional', sides = BUY_OR_SELL, terms = [], years = 5, isStandard, optionTypes } =
    PRODUCTS[product.type] ?? {};
  const columns = new Map([...product.columns, ...COMMON].map(column => [column.name, column]));
  const fieldOf = column => field(column.name === 'option_type' ? { ...column, choices: optionTypes ?? CALL_OR_PUT } : column);
  return [
    group('Terms',
      input(name, 'name', { required: true, placeholder: example, list: example ? null : 'names' }),
      select('Side', 'side', sides.map(side => [side, side.replace('_', ' ')])),
      amount(notional, 'notional', { required: true, value: notional === 'Notional' ? '10,000,000' : null }),
      input('Currency', 'currency', { required: true, value: currency }),
      date('Maturity', 'maturity', isStandard ? standardMaturity(today) : yearsOn(today, years)),
      terms.filter(term => columns.has(term)).map(term => fieldOf(columns.get(term)))),
    h('details', {}, h('summary', {}, 'More terms'), group('Blank for the default',
      [...columns.values()].filter(column => !terms.includes(column.name)).map(fieldOf),
      product.models.length > 1 && select('Model', 'model', ['', ...product.models]))),
  ];
}

function field({ name, form, expected, choices }) {
  if (choices?.length > 0) return select(heading(name), name, ['', ...choices]);
  if (form === 'date') return date(heading(name), name);
  if (form !== 'number') return input(heading(name), name, { title: expected });
  return (/notional$|^fee$/.test(name) ? amount : decimal)(heading(name), name, { title: expected });
}
