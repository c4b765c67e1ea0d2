// The fields of a form, and the reading of what is typed in them.
import { h } from '../dom.js';
import { given } from '../format.js';
import { Failure } from './card.js';

const MULTIPLES = { k: 1e3, m: 1e6, mm: 1e6, bn: 1e9 };
const NUMBER = /^([+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d+)?(?:e[+-]?\d+)?)(k|mm?|bn)?$/;

/** An amount has no third decimal, and a rate or a price seldom has thousands. So each has a form that may be the other. */
const AMBIGUOUS = { amount: /^[+-]?[1-9]\d{0,2}\.\d{3}$/, decimal: /^[+-]?[1-9]\d{0,2},\d{3}$/ };

/** A mistake in one field, which the form points at. The message goes on from the field's label. */
export class FieldError extends Failure {
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

const labelled = (label, control) => h('label', {}, h('span', {}, label), control);

export const input = (label, name, attributes) => labelled(label, h('input', { name, autocomplete: 'off', ...attributes }));

export const amount = (label, name, attributes) => input(label, name, { 'data-number': 'amount', ...attributes });

export const decimal = (label, name, attributes) => input(label, name, { 'data-number': 'decimal', ...attributes });

export const date = (label, name, value) => input(label, name, { type: 'date', value });

/** @param options Values, or [value, label]. */
export const select = (label, name, options, chosen) => labelled(label, h('select', { name },
  options.map(option => [option, option].flat())
    .map(([value, words]) => h('option', { value, selected: value === chosen }, words))));

export const checkbox = (label, name, value, checked) =>
  h('label', { class: 'check' }, h('input', { type: 'checkbox', name, value, checked }), label);

export const group = (legend, ...fields) => h('fieldset', {}, h('legend', {}, legend), fields);

/** Values that the browser offers in each input whose `list` is the id. */
export const suggestions = (id, values) => h('datalist', { id }, values.map(value => h('option', { value })));

/** The fields that are filled in, by name. A number is read as one, and checkboxes give a list. */
export function read(form) {
  const values = {};
  for (const field of [...form.elements].filter(each => each.name)) {
    const text = field.value.trim();
    if (field.type === 'checkbox') values[field.name] = [...values[field.name] ?? [], ...field.checked ? [field.value] : []];
    else if (field.type === 'file') values[field.name] = field.files[0];
    else if (text) values[field.name] = field.dataset.number ? readNumber(field, text) : text;
  }
  return values;
}

function readNumber({ name, dataset }, typed) {
  const text = typed.toLowerCase().replace(/[\s'’]/g, '').replace('−', '-');
  if (dataset.number === 'amount' && /^inf(inite)?$/.test(text)) return 'inf';

  // The service reads a stated unit, and asks for one where a number looks like another unit's.
  if (dataset.number === 'decimal' && /^[+-]?[\d.]+(bp|%)$/.test(text)) return text;
  if (AMBIGUOUS[dataset.number].test(text)) {
    const [whole, part] = [Number(text.replace(/[.,]/, '')), Number(text.replace(',', '.'))];
    throw new FieldError(name, `is ${typed}, which may be ${whole} or ${given(part)}. Type the one that you mean.`);
  }

  const [, digits, multiple] = NUMBER.exec(text) ?? [];
  const value = Number(digits?.replaceAll(',', '')) * (MULTIPLES[multiple] ?? 1);
  if (!digits || !Number.isFinite(value)) {
    const examples = dataset.number === 'amount' ? '250,000 or 2.5m' : '3.25';
    throw new FieldError(name, `is “${typed}”; expected a number such as ${examples}.`);
  }
  return value;
}
