// A table's rows for a download. What the screen shows by a sign, a suffix or a heading gets a column of its own.
import { asOfColumns } from '../download.js';

/** Gives the headings, and then the cells of each row. */
export function csvRows(columns, rows) {
  const has = label => columns.some(column => column.label === label);
  const ifAny = (label, value) => !has(label) && rows.some(value) ? [{ label, value }] : [];
  const rowCurrency = columns.find(column => column.isCurrency)?.value;

  function withDetails(column) {
    const { label, currency, find } = column;
    const isForeign = row => currency(row) && currency(row) !== rowCurrency?.(row);
    const isDoubtful = row => (find(row)?.status ?? 'ok') !== 'ok';
    return [
      column,
      currency && rows.some(isForeign) && { label: `${label} currency`, value: currency },
      find && rows.some(isDoubtful) && { label: `${label} status`, value: row => find(row)?.status },
    ].filter(Boolean);
  }

  const all = [
    ...columns.filter(column => !column.isAction).flatMap(withDetails),
    ...ifAny('Status', row => row.status),
    ...ifAny('Reason', row => row.reason),
    ...asOfColumns(),
  ];
  return [all.map(column => column.label), ...rows.map(row => all.map(column => column.value(row)))];
}
