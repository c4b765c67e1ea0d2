// Checks a table, shows the verdict, and stores the table if the reader then says so.
import { post } from '../api.js';
import { h, update } from '../dom.js';
import { number } from '../format.js';
import { card, explanation, Failure } from '../parts/card.js';
import * as column from '../parts/columns.js';
import { input, select } from '../parts/fields.js';
import { form } from '../parts/form.js';
import { sections } from '../parts/sections.js';
import { table } from '../parts/table.js';

const OTHER_FORMATS = /\.(xls[xm]?|ods|xml|gz|zip)$/i;

export const upload = page => ({
  title: 'Upload a file',
  cards: [card({
    title: 'Check and store',
    note: 'one table, as CSV or JSON; nothing is stored until you have seen the verdict',
    load: () => null,
    part: form(page, {
      fields: [
        input('File', 'file', { type: 'file', required: true, accept: '.csv,.tsv,.psv,.txt,.json' }),
        select('Dates', 'dates', [['', 'as found'], 'day-first', 'month-first']),
        select('Decimal', 'decimal', [['', 'as found'], 'point', 'comma']),
      ],
      action: 'Check it',
      waiting: 'Checking it, and valuing the book with it…',
      ask: check,
      caption: verdict,
      answer: sections([
        { part: storeButton(), select: checked => checked },
        lines('Problems', 'problems'),
        {
          title: 'Missing',
          select: checked => checked.missing,
          part: table([column.prose('No value for', row => row.ids.join(', ')), column.reason]),
        },
        lines('Warnings', 'warnings'),
      ]),
    }),
  })],
});

const lines = (title, field) =>
  ({ title, select: checked => checked[field], part: table([column.prose('What', line => line.text)]) });

async function check({ file, ...dialect }, signal) {
  if (OTHER_FORMATS.test(file.name)) throw new Failure('Save it as CSV, or give it to "riskpipe import" or the drop folder.');

  // The bytes are read once, so that what is stored is what was checked.
  const type = /\.json$/i.test(file.name) ? 'application/json' : 'text/csv';
  const content = new Blob([await file.arrayBuffer()], { type });
  const answer = await post('check', { file: file.name, ...dialect }, content, signal);
  const rows = texts => texts.map(text => ({ text }));
  return { ...answer, problems: rows(answer.problems), warnings: rows(answer.warnings), content, dialect };
}

function verdict({ route, rows, date, missing }) {
  if (!route) return '✕ It would be refused, and nothing of it stored.';
  const stored = `Its ${number(rows)} ${rows === 1 ? 'row' : 'rows'} can be stored as ${tableOf(route)}`;
  if (!date) return `${stored}. It was checked alone, and the book was not valued with it.`;
  return missing.length > 0
    ? `▲ ${stored}, but not everything could then be valued on ${date}.`
    : `✓ ${stored}, and everything can then be valued on ${date}.`;
}

const tableOf = route => route.split('/').at(-1);

const receiptInWords = ({ sequence, accepted, rejected, flagged, requests }) => [
  `Batch ${sequence}: ${number(accepted)} accepted, ${rejected.length} rejected, ${flagged.length} flagged.`,
  requests && ` ▲ Not stored until a second person approves: request ${requests.join(', ')}.`,
];

function storeButton() {
  let checked;
  const receipt = h('span', { role: 'status' });
  const button = h('button', { type: 'button', class: 'primary', onclick: store }, 'Store it');

  async function store() {
    const own = checked;
    button.disabled = true;
    const words = await post(tableOf(own.route), own.dialect, own.content).then(receiptInWords, explanation);
    if (own === checked) update(receipt, words);
  }

  return {
    element: h('p', { class: 'choices note' }, button, receipt),
    show(next) {
      checked = next;
      button.disabled = false;
      update(receipt);
      return Boolean(next.route);
    },
  };
}
