// The overrides in force, and the form that overrides a quote.
import { postAs } from '../api.js';
import { sameId } from '../ids.js';
import { actionCard } from '../parts/action.js';
import { card, Failure } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { date, decimal, FieldError, input, suggestions } from '../parts/fields.js';
import { table } from '../parts/table.js';
import { keyOf } from './quotes.js';

export const overrides = (page, asOf) => card({
  title: 'Overrides',
  empty: asOf.version ? 'None was in force in this version.' : 'None is in force.',
  part: table([
    column.text('Name', 'name'), column.text('Kind', 'kind'), column.text('Tenor', 'tenor'), column.text('Terms', 'terms'),
    column.numeric('Value', 'value'), column.numeric('Market', 'market_value'), column.text('From', 'date'),
    column.text('Expires', 'expires'), column.text('By', 'author'), column.text('Approved by', 'approved_by'), column.reason,
  ], { size: 6 }),
  load: () => page.read('overrides', asOf),
});

function describe(quote) {
  const { date, source, name, ...terms } = keyOf(quote);
  return [name, ...Object.values(terms)].join(' ');
}

/** @param quotes Those that count, of which the user picks one. */
export const overrideForm = (page, quotes) => actionCard(page, {
  title: 'Override a quote',
  note: 'it beats every source until it expires',
  roles: ['trade', 'control'],
  fields: [
    input('Quote', 'quote', { required: true, list: 'quote-keys', placeholder: 'name, kind and tenor' }),
    suggestions('quote-keys', quotes.map(describe)), decimal('Value', 'value', { required: true }),
    date('From', 'date', page.date), date('Expires', 'expires'), input('Reason', 'reason', { required: true }),
  ],
  action: 'Override it',
  async act({ by, quote: words, ...cells }) {
    const quote = quotes.find(each => sameId(describe(each), words));
    if (!quote) throw new FieldError('quote', `is “${words}”, which is not quoted. Choose one from the list.`);

    const receipt = await postAs(by, 'quotes', {}, [{ ...keyOf(quote), ...cells, source: 'override' }]);
    if (receipt.rejected.length > 0) throw new Failure(receipt.rejected[0].reason);
    if (receipt.requests) return `▲ Request ${receipt.requests[0]} waits for a second person, and counts once it is approved.`;
    return [`✓ ${describe(quote)} is overridden.`, ...receipt.warnings].join(' ');
  },
});
