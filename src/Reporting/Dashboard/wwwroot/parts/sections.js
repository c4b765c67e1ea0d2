// Several parts of one answer, each under its own title. One that has nothing to show is left out.
import { h } from '../dom.js';

/** @param list [{title, note, part, select}], where `select` gives the part's data from the whole answer. */
export function sections(list) {
  const boxes = list.map(({ title, note, part }) => h('div', { class: 'section', role: 'group', 'aria-label': title },
    title && h('header', {}, h('h3', {}, title), h('span', {}, note), h('div', { class: 'tools' }, part.tools)), part.element));
  return {
    element: h('div', {}, boxes),
    async show(data) {
      for (const [at, { title, part, select }] of list.entries()) {
        boxes[at].hidden = await part.show(select(data), title) === false;
      }
      return true;
    },
  };
}
