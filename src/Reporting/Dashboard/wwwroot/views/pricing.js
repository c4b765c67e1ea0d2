// The whole charge for a new trade of any product, with the ranking of counterparties and the hedges.
import { h } from '../dom.js';
import { label } from '../format.js';
import { sameId } from '../ids.js';
import { card } from '../parts/card.js';
import { checkbox, FieldError, group, select, suggestions } from '../parts/fields.js';
import { form } from '../parts/form.js';
import { askForQuote, quote, quoteCaption } from '../parts/quote.js';
import { termFields, typesInOrder } from './pricing-terms.js';

const TITLE = 'Price a trade';

export async function pricing(page) {
  const [products, sets, entities] = await Promise.all([
    page.read('book/products'), page.read('book/rows', { table: 'netting_sets' }), page.read('book/rows', { table: 'entities' }),
  ]);
  if (sets.length === 0) {
    return { title: TITLE, instead: 'A trade is priced in a netting set, and there is none. Post one to /api/v1/netting-sets.' };
  }

  const first = sets.find(set => sameId(set.netting_set, page.parameters.netting_set)) ?? sets[0];
  const types = typesInOrder(products);
  const terms = h('div', { class: 'fields' });
  const showTerms = type => terms.replaceChildren(
    ...termFields(products.find(product => product.type === type), page.status.business_date, first.currency));
  const type = select('Product', 'type', types.map(each => [each, label(each)]));
  type.addEventListener('change', event => showTerms(event.target.value));
  showTerms(types[0]);

  const counterparties = sets.map(set => checkbox(set.netting_set, 'sets', set.netting_set, set === first));
  return {
    title: TITLE,
    cards: [card({
      title: 'A new trade',
      note: 'on the live market; nothing is stored',
      load: () => null,
      part: form(page, {
        fields: [
          group('Trade', type), terms, h('div', { class: 'fields' }, group('Netting sets', counterparties)),
          suggestions('names', entities.map(entity => entity.name)),
        ],
        action: 'Price it',
        ask: (values, signal) => askForQuote(proposal(values, page.status.business_date), signal),
        answer: quote(),
        caption: quoteCaption,
      }),
    })],
  };
}

function proposal({ sets, ...terms }, today) {
  if (sets.length === 0) throw new FieldError('sets', 'are all unticked. Tick one, or several to rank them.');
  return { trade: { ...terms, trade_date: today, netting_set: sets[0] }, rank: sets.length > 1 ? sets : undefined };
}
