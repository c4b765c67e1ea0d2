// Rows as a CSV file, written as the service writes them: numbers in full, and text that a spreadsheet will not run.
import { here } from '../address.js';
import { h } from '../dom.js';

function cell(value) {
  if (typeof value !== 'string') return value ?? '';
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[,;"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The date and version of a row: its own if it is a result, and otherwise those of the view. */
export function asOfColumns() {
  const { date, version } = document.getElementById('view').dataset;
  const source = row => row.parts?.[0] ?? row;
  const isResult = row => 'version' in source(row) && 'date' in source(row);
  return [
    { label: 'As of', value: row => isResult(row) ? source(row).date : date },
    { label: 'Snapshot version', value: row => (isResult(row) ? source(row).version : version) || 'live' },
  ];
}

/** @param content Gives {title, rows} when the button is pressed. */
export const downloadButton = content => h('button', {
  type: 'button',
  title: 'Download at full precision',
  onclick() {
    const { title, rows } = content();
    const { date, version } = document.getElementById('view').dataset;
    const name = ['riskpipe', here().parameters.id, title, date, version ? `v${version}` : 'live'].filter(Boolean).join('-')
      .toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '-');
    const lines = rows.map(row => `${row.map(cell).join(',')}\n`);
    const href = URL.createObjectURL(new Blob(['\ufeff', ...lines], { type: 'text/csv' }));
    h('a', { href, download: `${name}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
}, 'CSV');
