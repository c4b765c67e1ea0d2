// Builds and updates elements. Strings only ever become text nodes, so users' text stays text.

export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...nodes(children));
  return element;
}

/** Makes an element's content equal to the given one, keeping what it can, so that focus and selection survive a tick. */
export function update(element, ...children) {
  const wanted = nodes(children);
  while (element.childNodes.length > wanted.length) element.lastChild.remove();
  wanted.forEach((next, at) => {
    const old = element.childNodes[at];
    if (!old) element.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old.nodeType === Node.TEXT_NODE && old.data !== next.data) old.data = next.data;
    else if (!old.isEqualNode(next)) morph(old, next);
  });
}

const isPresent = value => value !== null && value !== undefined && value !== false;

const nodes = children => children.flat(Infinity).filter(isPresent).map(child => child instanceof Node ? child : new Text(child));

function morph(old, next) {
  const hasMoved = old.matches('.figure') && old.href === next.href && old.textContent !== next.textContent;
  old.getAttributeNames().filter(name => !next.hasAttribute(name)).forEach(name => old.removeAttribute(name));
  for (const { name, value } of next.attributes) old.setAttribute(name, value);
  update(old, ...next.childNodes);
  if (hasMoved && !matchMedia('(prefers-reduced-motion)').matches) {
    old.animate({ backgroundColor: ['#4d94e84d', 'transparent'] }, 900);
  }
}
