// A number that scrolling cuts off would be read as another. So a column shows its figures only while it is wholly in view.

const SLACK = 4;

/** Watches a table's scrolling box. It gives the function to call after the table has been drawn. */
export function hideCutFigures(box) {
  function mark() {
    const rows = [...box.querySelector('table').rows];
    const [first, ...others] = [...rows[0].cells].map(cell => cell.getBoundingClientRect());
    const right = box.getBoundingClientRect().right;
    const isCut = [false, ...others.map(cell => cell.left < first.right - SLACK || cell.right > right + SLACK)];
    for (const cell of rows.flatMap(row => [...row.cells])) {
      cell.toggleAttribute('data-cut', isCut[cell.cellIndex] && cell.matches('td.number:not(:empty)'));
    }
  }

  box.addEventListener('scroll', mark, { passive: true });
  const observer = new ResizeObserver(mark);
  observer.observe(box);
  observer.observe(box.querySelector('table'));
  return mark;
}
