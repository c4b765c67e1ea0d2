// A table of a risk with a column for each tenor, shaded by size as a heat map.
import { bucketsOf } from '../tenors.js';
import { card } from './card.js';
import * as column from './columns.js';
import { table } from './table.js';

const SHADES = 4;

/**
 * @param subject The first column. Its rows are {id, scope, parts}.
 * @param load Gives rows of the results table.
 * @param idOf The subject of such a row.
 * @param whole The heading over the figure without a tenor.
 */
export function byTenor(page, { title, note, empty, subject, load, idOf = row => row.id, whole }) {
  const cell = (heading, bucket) => column.result(heading, ({ parts }) => parts.find(row => row.bucket === bucket));
  const total = cell(whole, null);
  return card({
    title,
    note,
    empty,
    part: table(subjects => {
      const parts = subjects.flatMap(each => each.parts).filter(row => row.bucket);
      const tenors = bucketsOf(parts, page.date).map(bucket => shaded(cell(bucket, bucket), parts));
      return [subject, column.currency, ...tenors, total, column.statusOf([...tenors, total])];
    }, { largest: total }),
    load: async () => [...Map.groupBy(await load(), idOf)].filter(([id, parts]) => id && parts.some(row => row.bucket))
      .map(([id, parts]) => ({ id, parts, scope: parts[0].scope, currency: parts[0].currency })),
  });
}

/** Each currency has its own scale. The square root keeps the smaller figures visible. */
function shaded(figures, parts) {
  const largest = {};
  for (const { currency, value } of parts) largest[currency] = Math.max(largest[currency] ?? 0, Math.abs(value));
  return {
    ...figures,
    tone(row) {
      const { value, currency } = figures.find(row) ?? {};
      const shade = Math.round(SHADES * Math.sqrt(Math.abs(value) / largest[currency]));
      return shade > 0 && `${value > 0 ? 'rise' : 'fall'} shade-${shade}`;
    },
  };
}
