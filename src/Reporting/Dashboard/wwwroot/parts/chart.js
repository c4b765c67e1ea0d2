// Charts, drawn by Chart.js. Lines differ in their dashes and marks as well as in colour.
import { h } from '../dom.js';
import { day, isNumber, quantity, short } from '../format.js';
import { asOfColumns, downloadButton } from './download.js';
import { worst } from './figure.js';

const DAY = 86_400_000;
const ROOM = 0.001;
const DASHES = [[], [6, 3], [2, 3], [9, 3, 2, 3]];
const MARKS = ['circle', 'rect', 'triangle', 'rectRot'];

/**
 * Shows {series: [{label, points: [[x, y, status]], style}], unit, marks: [{x, label}], categories, rows}. A style is line,
 * curve (which hides its points), area, dots or bars. `rows` are the results behind it, for points without a status.
 * @param x 'date', 'number' or 'category'.
 */
export function chart(page, { x = 'date', xTitle, fromZero } = {}) {
  const canvas = h('canvas', { role: 'img' });
  const element = h('div', { class: 'chart' }, canvas);
  let drawing, data, drawn, title;

  function draw() {
    const wanted = configure(data, { x, xTitle, fromZero }, name => colour(element, name));
    const plugins = [{ id: 'marks', afterDraw: each => drawMarks(each, data, element) }];
    if (drawing) Object.assign(drawing, { data: wanted.data, options: wanted.options }).update();
    else drawing = new Chart(canvas, { ...wanted, plugins });
    canvas.ariaLabel = `${title}: ${data.series.map(each => each.label).join(', ')}. The CSV button gives the numbers.`;
  }

  addEventListener('themechange', () => {
    if (drawing) draw();
  }, { signal: page.signal });
  page.signal.addEventListener('abort', () => drawing?.destroy());
  return {
    element,
    needsBox: true,
    tools: downloadButton(() => ({ title, rows: csvRows(data, xTitle ?? x) })),
    show(next, name) {
      data = { ...next, series: next.series.filter(each => each.points.some(([, y]) => isNumber(y))) };
      title = name;
      const state = JSON.stringify(data);
      if (data.series.length > 0 && state !== drawn && !page.signal.aborted) draw();
      drawn = state;
      return data.series.length > 0;
    },
  };
}

function csvRows({ series, unit, rows = [] }, xTitle) {
  const asOf = asOfColumns();
  const shared = worst(rows).status;
  const line = (label, [x, y, status = shared]) =>
    [label, x, y, unit, status, ...asOf.map(column => column.value(rows[0] ?? {}))];
  return [
    ['Series', xTitle, 'Value', 'Unit', 'Status', ...asOf.map(column => column.label)],
    ...series.flatMap(each => each.points.map(point => line(each.label, point))),
  ];
}

/** A canvas cannot use the style sheet's variables, so they are resolved for the theme that is on. */
function colour(element, name) {
  element.style.color = `var(--${name})`;
  return getComputedStyle(element).color;
}

function dataset({ label, points, style = 'line' }, at, x, colourOf) {
  const pen = colourOf(`pen-${at % DASHES.length}`);
  return {
    type: style === 'bars' ? 'bar' : 'line',
    label,
    data: points.map(([place, y]) => ({ x: x === 'date' ? Date.parse(place) : place, y: y ?? null })),
    borderColor: pen,
    backgroundColor: style === 'area' ? pen.replace(')', ', .1)') : pen,
    pointBackgroundColor: pen,
    fill: style === 'area' && 'start',
    showLine: style !== 'dots',
    borderWidth: style === 'bars' ? 0 : 1.7,
    borderDash: style === 'dots' ? [] : DASHES[at % DASHES.length],
    pointStyle: MARKS[at % MARKS.length],
    pointRadius: style === 'dots' ? 4 : style === 'curve' ? 0 : points.length <= 12 ? 2.5 : points.length <= 70 ? 1.3 : 0,
    maxBarThickness: 36,
  };
}

function configure({ series, unit, marks = [], categories }, { x, xTitle, fromZero }, colourOf) {
  const [quiet, rule] = [colourOf('quiet'), colourOf('rule')];
  const font = { family: getComputedStyle(document.body).fontFamily, size: 11 };
  const axis = text => ({ title: { display: Boolean(text), text, color: quiet, font }, border: { display: false } });
  const ticks = { color: quiet, font, maxRotation: 0 };
  const currency = /^[A-Z]{3}/.test(unit);
  const values = series.flatMap(each => each.points.map(([, y]) => y)).filter(isNumber);
  const largest = Math.max(...values.map(Math.abs));
  const places = marks.map(mark => mark.x);
  const across = {
    date: { type: 'linear', bounds: 'data', afterBuildTicks: wholeDays, ticks: { ...ticks, callback: day, align: 'inner' } },
    number: {
      type: 'linear', offset: false, ticks,
      ...places.length > 0 && { suggestedMin: Math.min(...places), suggestedMax: Math.max(...places) },
    },
    category: { type: 'category', offset: true, ticks: { ...ticks, maxRotation: 90, autoSkip: false, callback: inLines } },
  }[x];
  const place = ({ raw }) => x === 'date' ? day(raw.x) : x === 'number' ? quantity(raw.x) : raw.x;
  return {
    type: 'line',
    data: { labels: categories ?? (x === 'category' ? series[0].points.map(([name]) => name) : undefined),
      datasets: series.map((each, at) => dataset(each, at, x, colourOf)) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      scales: {
        x: { ...axis(xTitle), ...across, grid: { display: false } },
        y: {
          ...axis(unit),
          beginAtZero: fromZero || series.some(each => each.style === 'bars'),

          // Without some room, a flat line's last digits would be drawn as a move.
          suggestedMin: values[0] - Math.abs(values[0]) * ROOM,
          suggestedMax: values[0] + Math.abs(values[0]) * ROOM,
          grid: { color: ({ tick }) => tick?.value === 0 ? colourOf('edge') : rule, drawTicks: false },
          ticks: { ...ticks, callback: value => short(value, largest), maxTicksLimit: 6, padding: 6 },
        },
      },
      plugins: {
        legend: {
          display: series.length > 1,
          align: 'end',
          labels: { color: quiet, font, usePointStyle: true, boxHeight: 7, pointStyleWidth: 22, generateLabels: legend },
        },
        tooltip: {
          callbacks: {
            title: ([first]) => place(first),
            label: point => ` ${point.dataset.label}: ${quantity(point.raw.y, currency)} ${unit ?? ''}`,
          },
        },
      },
    },
  };
}

const legend = drawing => Chart.defaults.plugins.legend.labels.generateLabels(drawing).map(item => {
  const { showLine, borderDash, borderWidth } = drawing.data.datasets[item.datasetIndex];
  return showLine ? { ...item, pointStyle: 'line', lineDash: borderDash, lineWidth: borderWidth } : item;
});

/** A long category is broken after a word, so that it need not be tilted. */
function inLines(at) {
  return this.getLabelForValue(at).match(/.{1,12}(?:[ -]|$)|.{1,12}/g);
}

function wholeDays(scale) {
  const [first, last] = [Math.ceil(scale.min / DAY), Math.floor(scale.max / DAY)];
  const gaps = Math.max(1, Math.min(last - first, Math.floor(scale.maxWidth / 140)));
  const step = Math.max(1, Math.ceil((last - first) / gaps));

  // Evenly, back from the last day. Over a long time a gap may be a day short, so that the first is marked too.
  const gap = step > 20 ? (last - first) / gaps : step;
  const days = Array.from({ length: gaps + 1 }, (_, at) => last - Math.round(at * gap)).filter(each => each >= first);
  scale.ticks = days.reverse().map(each => ({ value: each * DAY }));
}

function drawMarks({ ctx, chartArea, scales }, { marks = [] }, element) {
  ctx.save();
  ctx.setLineDash([4, 3]);
  marks.forEach(({ x, label }, at) => {
    const across = scales.x.getPixelForValue(x);
    const side = across > (chartArea.left + chartArea.right) / 2 ? -1 : 1;
    ctx.strokeStyle = ctx.fillStyle = colour(element, 'pen-1');
    ctx.beginPath();
    ctx.moveTo(across, chartArea.top + 15 * at);
    ctx.lineTo(across, chartArea.bottom);
    ctx.stroke();
    Object.assign(ctx, { font: `11px ${getComputedStyle(element).fontFamily}`, textAlign: side > 0 ? 'left' : 'right' });
    ctx.fillText(label, across + 4 * side, chartArea.top + 15 * at + 10);
  });
  ctx.restore();
}
