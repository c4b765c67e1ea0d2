// A snapshot's value on an independent source's quotes, against the tolerances.
import { postAs } from '../api.js';
import { given, label, quantity } from '../format.js';
import { actionCard } from '../parts/action.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { input } from '../parts/fields.js';
import { statusBadge } from '../parts/figure.js';
import { table } from '../parts/table.js';

const isBreach = line => line.result === 'breach';

const result = {
  ...column.text('Result', 'result'),
  cell: line => isBreach(line) ? statusBadge('breached') : line.result?.replaceAll('_', ' '),
};

/** A quote's line has the quote itself, and any other an amount. */
const level = (heading, field) =>
  column.minor(column.numeric(heading, field, (value, line) => line.quote ? given(value) : quantity(value, line.currency)));

export async function priceVerification(page, sealed, load) {
  const differences = card({
    title: 'Price differences',
    note: 'the value on the independent quotes less the desk’s, with breaches first',
    empty: '▲ The prices of this version have not been verified.',
    part: table([
      column.text('Id', 'id'), column.text('Level', 'level'), column.text('Quote', 'quote'),
      column.text('Measure', line => label(line.measure)), column.currency, column.change('Difference', 'difference'),
      column.amount('Tolerance', 'tolerance'), result, column.amount('Bid-offer reserve', 'reserve'),
      level('Desk', 'desk'), level('Independent', 'independent'),
      column.status, column.reason,
    ]),
    load: async () => (await load()).toSorted((a, b) => isBreach(b) - isBreach(a)),
  });
  const verify = await actionCard(page, {
    title: 'Verify prices',
    note: 'on a file of quotes, which never enter the market, or on a stored source',
    roles: ['control'],
    fields: [input('Independent quotes', 'file', { type: 'file', accept: '.csv,.tsv,.txt' }), input('Or source', 'source')],
    action: 'Verify',
    async act({ by, file, source }) {
      const quotes = new Blob(file ? [file] : [], { type: 'text/csv' });
      const lines = await postAs(by, 'verify-prices', { ...sealed, source }, quotes);
      const unverified = lines.filter(line => line.result === 'unverified').length;
      return `Lines beyond their tolerance: ${lines.filter(isBreach).length}. Not verified: ${unverified}.`;
    },
  });
  return [differences, ...verify];
}
