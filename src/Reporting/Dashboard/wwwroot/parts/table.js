// A table that sorts, filters and downloads. Only one page of rows is ever in the document, however many there are.
import { h, update } from '../dom.js';
import { number } from '../format.js';
import { idKey } from '../ids.js';
import { ratesOf } from '../rates.js';
import { downloadButton } from './download.js';
import { csvRows } from './table/csv.js';
import { hideCutFigures } from './table/edges.js';
import { isBlank, largestFirst, sorted } from './table/order.js';

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

const classOf = (column, row) =>
  [column.kind, column.isMinor && 'minor', row && column.tone?.(row)].filter(Boolean).join(' ') || null;

/**
 * @param columns Or a function of the rows that gives them. One that is blank in every row is left out.
 * @param size Rows on a page.
 * @param largest The column by whose size the rows are ranked, until the reader chooses another order.
 * @param split For a row that stands for several: gives those. They are what is filtered and downloaded.
 */
export function table(columns, { size = 12, hasFilter = true, largest, split = row => [row] } = {}) {
  let given, title, order;
  let rows = [];
  let shown = [];
  let used = [];
  let rates = {};
  let page = 0;

  const filter = h('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter the rows', oninput: () => choose(0) });
  const head = h('tr', { onclick: sort });
  const body = h('tbody', { onkeydown: walk });
  const box = h('div', { class: 'scroll' }, h('table', {}, h('thead', {}, head), body));
  const markEdges = hideCutFigures(box);
  const count = h('span', { 'aria-live': 'polite' });
  const turn = (words, pages) => h('button', { type: 'button', onclick: () => choose(page + pages) }, words);
  const [back, forth] = [turn('Previous', -1), turn('Next', 1)];
  const pager = h('div', { class: 'pager' }, count, back, forth);

  function sort(event) {
    const column = used[event.target.closest('th')?.cellIndex];
    if (!column) return;
    const firstSign = column.kind === 'number' ? -1 : 1;
    order = { label: column.label, sign: order?.label === column.label ? -order.sign : firstSign };
    choose(0);
  }

  /** The reader's choices are kept in the browser's history, so that Back finds them again. */
  function choose(toPage) {
    arrange(toPage);
    history.replaceState({ ...history.state, [title]: { words: filter.value, order, page } }, '');
  }

  function recall() {
    const chosen = history.state?.[title];
    filter.value = chosen?.words ?? '';
    order = chosen?.order;
    page = chosen?.page ?? 0;
  }

  function arrange(toPage) {
    const words = idKey(filter.value).split(/\s+/).filter(Boolean);
    const searched = used.filter(column => column.kind !== 'number');
    shown = words.length === 0 ? rows : rows.flatMap(row => split(row)).filter(row => {
      const text = idKey(searched.map(column => column.value(row)).join(' '));
      return words.every(word => text.includes(word));
    });
    const by = used.find(column => column.label === order?.label);
    if (by) shown = sorted(shown, by, order.sign, rates);
    draw(toPage);
  }

  function draw(toPage) {
    const last = Math.max(0, Math.ceil(shown.length / size) - 1);
    page = Math.min(Math.max(toPage, 0), last);
    const visible = shown.slice(page * size, (page + 1) * size);
    const hasSeveralCurrencies = Object.keys(rates).length > 1;
    const direction = column => column.label === order?.label && (order.sign > 0 ? 'ascending' : 'descending');
    update(head, used.map(column =>
      h('th', { scope: 'col', class: classOf(column), 'aria-sort': direction(column) },
        h('button', { type: 'button' }, column.label))));
    update(body, visible.map(row => tableRow(used, row, hasSeveralCurrencies)));
    update(count, shown.length === 0
      ? 'No row matches the filter.'
      : `${number(page * size + 1)}–${number(page * size + visible.length)} of ${number(shown.length)}`);
    back.disabled = page === 0;
    forth.disabled = page === last;
    pager.hidden = rows.length <= size && !filter.value;
    filter.hidden = !hasFilter || (rows.length <= 5 && rows.flatMap(row => split(row)).length <= 5 && !filter.value);
    if (box.scrollWidth > box.clientWidth) markEdges();
  }

  return {
    element: h('div', {}, box, pager),
    tools: [filter, downloadButton(() => ({ title, rows: csvRows(used, shown.flatMap(row => split(row))) }))],
    async show(next, name) {
      if (next === given) return rows.length > 0;

      const all = (typeof columns === 'function' ? columns(next) : columns)
        .filter(column => next.some(column.has ?? (row => !isBlank(column.value(row)))));
      rates = await ratesOf([...all, largest].filter(column => column?.currency).flatMap(column => next.map(column.currency)));
      if (!title) {
        title = name;
        recall();
      }
      given = next;
      used = all;
      rows = largest ? largestFirst(next, largest, rates) : next;
      arrange(page);
      return rows.length > 0;
    },
  };
}

function tableRow(columns, row, hasSeveralCurrencies) {
  const cell = column => h('td', { class: classOf(column, row) }, (column.cell ?? column.value)(row));
  const element = h('tr', {}, columns.map(cell));

  // On a phone the currency may be scrolled out of sight, so the column that stays repeats it.
  const currency = hasSeveralCurrencies && columns.find(column => column.isCurrency)?.value(row);
  if (currency) element.firstChild.dataset.currency = currency;
  element.querySelector('a')?.removeAttribute('tabindex');
  return element;
}

/** Arrow keys move to the next cell that has a link. */
function walk(event) {
  const [down, right] = (!event.altKey && STEPS[event.key]) || [];
  const from = event.target.closest('td');
  if (down === undefined || !from) return;
  let [row, column, cell] = [from.parentNode.sectionRowIndex, from.cellIndex];
  do cell = event.currentTarget.rows[row += down]?.cells[column += right];
  while (cell && !cell.querySelector('a'));
  if (cell) {
    event.preventDefault();
    cell.querySelector('a').focus();
  }
}
