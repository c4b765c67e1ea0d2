// The book under the stored and the standard scenarios, and under one of the reader's own.
import { link } from '../address.js';
import { post } from '../api.js';
import { h } from '../dom.js';
import { label } from '../format.js';
import { card, Failure } from '../parts/card.js';
import { chart } from '../parts/chart.js';
import * as column from '../parts/columns.js';
import { date, decimal, FieldError, group, input, select } from '../parts/fields.js';
import { pivot, severity } from '../parts/figure.js';
import { form } from '../parts/form.js';
import { sections } from '../parts/sections.js';
import { isTotal, VALUES, withDoubts } from '../parts/subject.js';
import { table } from '../parts/table.js';
import { state, stateOf } from './limits.js';

const WAITING = 'Valuing the book under each scenario…';
const SHIFTS = [
  ['spreads', 'relative', 'Spreads %'], ['rates', 'absolute', 'Rates bp'], ['shares', 'relative', 'Shares %'],
  ['volatilities', 'relative', 'Volatilities %'],
];
const OMISSION_COLUMNS = [
  column.subject('Id'), column.minor(column.text('Scope', row => label(row.scope))), column.status, column.reason,
];

export function stress(page) {
  const { scenario } = page.parameters;
  const rows = page.once('stress', { scenario, ...page.asOf });
  const changes = async includes => pivot((await rows()).filter(includes), row => `${row.scenario}\n${row.id}`);
  const totals = async () => (await changes(isTotal)).sort((a, b) => changeIn('risky_pv')(a) - changeIn('risky_pv')(b));
  const largest = (title, scope, measures) => card({
    title,
    note: `largest change in ${label(measures[0])} first`,
    width: 'half',
    waiting: WAITING,
    empty: 'None changes.',
    part: table([column.subject(label(scope)), ...changeColumns(measures)],
      { size: 10, largest: column.change('', changeIn(measures[0])) }),
    load: async () => (await changes(row => row.scope === scope))
      .filter(subject => measures.some(measure => changeIn(measure)(subject) !== 0)),
  });
  return {
    title: scenario ? `Stress: ${scenario}` : 'Stress',
    cards: [
      !scenario && losses(page, totals),
      card({
        title: 'Change in the whole book',
        note: 'worst first',
        width: scenario ? '' : 'half',
        waiting: WAITING,
        part: table(changeColumns(['pv', 'bccva', 'risky_pv']), { hasFilter: false }),
        load: totals,
      }),
      card({
        title: 'Not fully valued',
        note: 'the totals leave out what has failed',
        waiting: WAITING,
        empty: '✓ Every trade and netting set was valued under every scenario.',
        part: table([column.text('Scenario', 'scenario'), ...OMISSION_COLUMNS], { size: 6 }),
        load: async () => omissions(await rows()),
      }),
      largest('Trades', 'trade', ['pv']),
      largest('Netting sets', 'netting_set', ['cva', 'dva']),
      own(page),
    ].filter(Boolean),
  };
}

const changeIn = measure => subject => subject.figures[measure]?.change;

/** The trades and netting sets that failed under a scenario, or of which it moves only a part. */
const omissions = rows => pivot(
  rows.filter(row => ['trade', 'netting_set'].includes(row.scope) && ['partial', 'failed'].includes(row.status)),
  row => `${row.scenario}\n${row.scope}\n${row.id}`).sort((a, b) => severity(b) - severity(a));

const changeColumns = measures => [
  { ...column.text('Scenario', 'scenario'), cell: ({ scenario }) => h('a', { href: link('stress', { scenario }) }, scenario) },
  { ...column.currency, label: 'Ccy' }, ...measures.map(measure => column.change(label(measure), changeIn(measure))),
  column.status,
];

const losses = (page, totals) => card({
  title: 'Change in risky PV',
  note: withDoubts(''),
  width: 'half',
  waiting: WAITING,
  part: chart(page, { x: 'category' }),
  async load() {
    const rows = await totals();
    const points = rows.map(row => [row.scenario, changeIn('risky_pv')(row)]);
    return { rows, unit: rows[0]?.currency, series: [{ label: 'Risky PV', style: 'bars', points }] };
  },
});

const own = page => card({
  title: 'A scenario of your own',
  note: 'nothing is stored',
  load: () => null,
  part: form(page, {
    fields: [
      group('Shift', ...SHIFTS.map(([kind, , words]) => decimal(words, kind))),
      group('Default', input('Name', 'name'), decimal('Recovery %', 'recovery')),
      group('Repeat a move', date('From', 'from'), date('To', 'to')),
      select('Other prices', 'follow', [['follow', 'follow models'], ['', 'stay as quoted']]),
    ],
    action: 'Stress it',
    ask: (values, signal) => ask(page, shocks(values), signal),
    caption: ([row]) => `On the market of ${row.date}.`,
    answer: sections([
      {
        title: 'Whole book',
        select: rows => rows.filter(isTotal).sort((a, b) => indexOf(a) - indexOf(b)),
        part: table([
          column.text('Measure', row => label(row.measure)), column.currency, column.amount('Before', 'base'),
          column.amount('After', 'stressed'), column.change('Change', 'change'), column.status, column.reason,
        ], { hasFilter: false }),
      },
      {
        title: 'Limits on stresses',
        note: 'as a close would check them if this scenario were stored',
        select: rows => rows.filter(row => row.scope === 'limit').map(row => ({ ...row, state: stateOf(row.stressed) })),
        part: table([
          column.text('Limit', 'id'), state, column.currency, column.amount('Headroom', 'stressed'), column.status, column.reason,
        ]),
      },
      { title: 'Left out or partial', select: omissions, part: table(OMISSION_COLUMNS, { size: 6 }) },
    ]),
  }),
});

const indexOf = row => VALUES.includes(row.measure) ? VALUES.indexOf(row.measure) : VALUES.length;

async function ask(page, rows, signal) {
  try {
    return await post('stress', page.asOf, rows, signal);
  } catch (error) {
    throw atField(error, rows) ?? error;
  }
}

/** The service blames a row of the scenario, by its number or by its key. Each row comes from one field, or from two. */
function atField({ message }, rows) {
  const [, number, cell, complaint] = /row (\d+): column (\w+) (.*)/.exec(message) ?? [];
  if (cell === 'value') return new FieldError(rows[number - 1].kind ?? 'recovery', complaint);

  const [, key, hint] = /^the row '(.*)' matches no quote(.*)/.exec(message) ?? [];
  const row = key && rows.find(({ shift, kind = '' }) => key.includes(shift) && key.includes(kind));
  return row ? new FieldError(row.kind ?? (row.shift === 'default' ? 'name' : 'from'), `matches no quote${hint}`) : null;
}

/** The form's fields as rows of the scenarios table. */
function shocks(values) {
  const { name, recovery, from, to, follow } = values;
  const rows = [
    ...SHIFTS.filter(([kind]) => kind in values).map(([kind, shift]) => ({ shift, kind, value: values[kind] })),
    (name || recovery !== undefined) && { shift: 'default', name, value: recovery },
    (from || to) && { shift: 'historical', from, to },
  ].filter(Boolean);
  if (rows.length === 0) throw new Failure('Give a shift, a name that defaults, or the two dates of a move.');
  return [...rows, follow && { shift: follow }].filter(Boolean).map(row => ({ scenario: 'your own', ...row }));
}
