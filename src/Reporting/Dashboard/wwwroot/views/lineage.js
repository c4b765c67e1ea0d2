// All that one figure rests on: other figures, fits, quotes and rows of the book, with their files and lines.
import { h } from '../dom.js';
import { isNumber, label, labelOf, number, unit } from '../format.js';
import { card } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { statusBadge } from '../parts/figure.js';
import { table } from '../parts/table.js';
import { tiles } from '../parts/tiles.js';

const LONGEST_DETAIL = 120;

export async function lineage(page) {
  const { scope, id, measure, risk_factor, bucket, model } = page.parameters;
  const links = await page.once('lineage', { scope, id, measure, risk_factor, bucket, model, ...page.asOf })();
  const [head] = links;
  const inRole = (role, title, columns, largest) => {
    const rows = links.filter(each => each.role === role).map(each => ({ ...each, version: page.asOf.version }));
    return rows.length > 0 && card({ title, part: table(columns, { size: 10, largest }), load: () => rows });
  };
  return {
    title: `Lineage of ${[head.id, labelOf(head), head.risk_factor, head.bucket].filter(Boolean).join(' · ')}`,
    cards: [
      card({ part: tiles(), load: () => headline(head, model) }),
      inRole('part', 'Worked out from', [
        column.subject('Id'), column.minor(column.text('Scope', row => label(row.scope))),
        column.text('Measure', labelOf), column.text('Risk factor', 'risk_factor'),
        column.text('Bucket', 'bucket'), column.currency, column.result('Value', row => row), column.status,
        column.minor(column.prose('Reason', 'detail')),
      ], column.result('Value', row => row)),
      inRole('quote', 'Quotes', [
        column.text('Name', 'id'), column.text('Kind', 'measure'), column.text('Tenor', 'bucket'),
        column.text('Terms', 'risk_factor'), column.numeric('Value', 'value'), column.text('Date', 'date'),
        column.text('Source', 'detail'), column.origin,
      ]),
      inRole('history', 'Quotes of earlier dates', [
        column.text('Name', 'id'), column.text('Kind', 'measure'), column.text('Read', 'detail'), column.text('Last', 'date'),
        column.origin,
      ]),
      inRole('row', 'Rows of the book', [
        column.text('Table', 'scope'), column.text('Key', 'id'), column.text('Effective', 'date'), detail('Cells'), column.origin,
      ]),
      inRole('fit', 'Fits', [column.text('Step', 'measure'), column.text('Of', 'id'), column.status, detail('Parameters')]),
    ].filter(Boolean),
  };
}

const headline = ({ scope, id, measure, bucket, value, currency, status, detail }, model) => [
  { label: label(scope), value: column.subjectName(scope, id), remark: model && `under ${model}, which is not official` },
  {
    label: labelOf({ measure, bucket }),
    value: isNumber(value) ? number(value, 2) : 'none',
    unit: unit(measure, currency),
    remark: isNumber(value) && `in full, ${value}`,
  },
  { label: 'Status', value: statusBadge(status), remark: detail },
];

/** JSON, which opens if it is long. */
const detail = heading => ({
  ...column.prose(heading, 'detail'),
  cell: ({ detail: text }) => text?.length > LONGEST_DETAIL
    ? h('details', {}, h('summary', {}, h('code', {}, `${text.slice(0, LONGEST_DETAIL)}…`)), h('code', {}, text))
    : h('code', {}, text),
});
