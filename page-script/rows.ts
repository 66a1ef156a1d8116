import { all, one } from './dom';
import { say } from './words';

export const rowsOf = (list: Element) => all(':scope > .row', list);

/** The controls and lists that belong directly to a form or a row, and not to a row nested in it. */
export function fieldsOf(scope: Element): HTMLElement[] {
  return all('[data-path]', scope).filter((field) => field.closest('.row, form') === scope);
}

export const pathOf = (field: HTMLElement) => JSON.parse(field.dataset.path ?? '') as string[];

/** Makes a list's buttons add and remove rows. `enhance` upgrades the controls of a new row. */
export function enableRows(list: HTMLFieldSetElement, enhance: (row: HTMLElement) => void): void {
  const template = one(':scope > template', list) as HTMLTemplateElement;
  const adder = one(':scope > .add', list) as HTMLButtonElement;
  // An optional list is folded away for as long as it is empty.
  const fold = list.parentElement instanceof HTMLDetailsElement ? list.parentElement : undefined;
  const { min = 0, max = Infinity } = list.dataset;

  function renumber() {
    const rows = rowsOf(list);
    rows.forEach((row, index) => {
      const remover = one(':scope > .remove', row) as HTMLButtonElement;
      one(':scope > legend', row).textContent = say('row', { number: index + 1 });
      remover.setAttribute('aria-label', say('removeRow', { number: index + 1 }));
      remover.disabled = rows.length <= Number(min);
      remover.onclick = () => remove(row);
    });
    adder.disabled = rows.length >= Number(max);
  }

  function add() {
    const row = document.importNode(one('.row', template.content), true);
    template.before(row);
    enhance(row);
    renumber();
    focusOn(row);
  }

  function remove(row: HTMLElement) {
    const index = rowsOf(list).indexOf(row);
    row.remove();
    renumber();
    const next = rowsOf(list)[index];
    if (next) focusOn(next);
    else if (index > 0 || !fold) adder.focus();
    else {
      fold.open = false;
      one('summary', fold).focus();
    }
  }

  list.hidden = list.disabled = false;
  if (fold) fold.hidden = false;
  adder.addEventListener('click', add);
  fold?.addEventListener('toggle', () => fold.open && !rowsOf(list).length && add());
  renumber();
}

function focusOn(row: HTMLElement): void {
  row
    .querySelector<HTMLElement>(':is(input, select, textarea, summary, button):not(:disabled, [readonly])')
    ?.focus();
}
