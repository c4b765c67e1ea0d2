// The kinds of column that tables have: {label, value(row), cell(row), currency(row), kind}. Sorting, filtering and CSV go by
// the value, and by the currency if it is an amount.
import { subjectLink } from '../address.js';
import { h } from '../dom.js';
import { given, heading, quantity, signed, unit } from '../format.js';
import { figure, figureOf, severity, statusBadge, worst } from './figure.js';

const getter = field => typeof field === 'function' ? field : row => row[field];

export const text = (label, field) => ({ label, value: getter(field) });

export const prose = (label, field) => ({ ...text(label, field), kind: 'prose' });

/** A column that a phone has no room for. */
export const minor = column => ({ ...column, isMinor: true });

export const term = name => text(heading(name), row => row.terms[name]);

export function numeric(label, field, format = given) {
  const value = getter(field);
  return { label, value, kind: 'number', cell: row => format(value(row), row) };
}

const inRowCurrency = format => (label, field) =>
  ({ ...numeric(label, field, (value, row) => format(value, row.currency)), currency: row => row.currency });

export const amount = inRowCurrency(quantity);

export const change = inRowCurrency(signed);

export function subjectName(scope, id) {
  const href = subjectLink(scope, id);
  return href ? h('a', { href }, id) : id;
}

/** @param scope By default the row's own. */
export function subject(label, scope, field = 'id') {
  const value = getter(field);
  return { label, value, cell: row => value(row) && subjectName(scope ?? row.scope, value(row)) };
}

const currencyOf = row => row.figures
  ? row.figures.pv?.currency ?? Object.values(row.figures).find(each => each.currency)?.currency
  : row.currency;

export const currency = { ...text('Currency', currencyOf), isCurrency: true };

/** This column gives the unit in a table that has a row for each measure. */
export const unitOfRow = { ...text('Unit', row => unit(row.measure, row.currency)), isCurrency: true };

/** @param find Gives a row of the results table. Arrow keys reach these cells, so that Tab need not pass through each. */
export const result = (label, find) => ({
  label,
  find,
  kind: 'number',
  value: row => find(row)?.value,
  currency: row => find(row)?.currency,
  has: row => Boolean(find(row)),
  cell(row) {
    const found = find(row);
    return [figure(found, { tabindex: -1 }), found?.currency && found.currency !== currencyOf(row) && ` ${found.currency}`];
  },
});

export const measure = (name, label = heading(name)) => result(label, row => figureOf(row, name));

export const measures = (...names) => names.map(name => measure(name));

export const status = {
  label: 'Status',
  value: row => row.status,
  rank: severity,
  cell: row => h('span', { class: 'verdict', title: row.reason }, statusBadge(row.status)),
};

/** The worst status among some columns of figures, for a table that shows only a few of each subject's. */
export function statusOf(columns) {
  const of = row => worst(columns.map(column => column.find(row)).filter(Boolean));
  return { ...status, value: row => of(row).status, rank: row => severity(of(row)), cell: row => status.cell(of(row)) };
}

export const origin = text('From', ({ source, line }) => source && (line ? `${source}, line ${line}` : source));

export const reason = prose('Reason', 'reason');
