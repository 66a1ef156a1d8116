import { stepsOf, withLabel } from '../src/formats/html/words';
import { all, element, one } from './dom';
import { isList, textAt, valueAt } from './json';
import { fieldsOf, pathOf, rowsOf } from './rows';
import { say } from './words';

export interface FieldError {
  readonly field: HTMLElement;
  readonly detail: string;
}

let count = 0;

export function clearProblem(form: HTMLFormElement): void {
  for (const note of all('small.error', form)) note.remove();
  for (const field of all('[aria-invalid]', form)) field.removeAttribute('aria-invalid');
  one('p.error', form).textContent = '';
}

/** Puts each error beside its field or row, and the rest above the button. */
export function showProblem(form: HTMLFormElement, problem: unknown, fallback: string): void {
  const errors = valueAt(problem, 'errors');
  const placed: FieldError[] = [];
  const unplaced: string[] = [];
  for (const error of isList(errors) ? errors : []) {
    const steps = stepsOf(textAt(error, 'pointer') ?? '');
    const detail = textAt(error, 'detail');
    const { field, isExact } = placeOf(form, steps) ?? {};
    if (detail === undefined) continue;
    const label = field && isExact && holderOf(field).querySelector('span, legend')?.textContent;
    if (field) placed.push({ field, detail: label ? withLabel(detail, steps, label) : detail });
    else unplaced.push(detail);
  }
  if (!placed.length && !unplaced.length) {
    unplaced.push(textAt(problem, 'detail') ?? textAt(problem, 'title') ?? fallback);
  }
  showErrors(form, placed, unplaced);
}

export function showErrors(form: HTMLFormElement, placed: FieldError[], unplaced: string[]): void {
  for (const { field, detail } of placed) mark(field, detail);
  one('p.error', form).textContent = unplaced.length ? unplaced.join('\n') : say('checkFields');
  form.querySelector<HTMLElement>('[aria-invalid]')?.focus();
}

/** The innermost control, row or list that holds the value at this path. `isExact` says that it holds nothing more. */
function placeOf(
  scope: Element,
  steps: readonly string[],
): { field: HTMLElement; isExact: boolean } | undefined {
  const isOnTheWay = (field: HTMLElement) =>
    pathOf(field)
      .slice(0, steps.length)
      .every((step, index) => step === steps[index]);
  const field = steps.length ? fieldsOf(scope).find(isOnTheWay) : undefined;
  if (!field) return undefined;
  const { length } = pathOf(field);
  const [index, ...rest] = steps.slice(length);
  const row = rowsOf(field)[Number(index)];
  if (!row) return { field, isExact: length === steps.length };
  return placeOf(row, rest) ?? { field: row, isExact: !rest.length };
}

/** The element that shows a field's label and errors: its `<label>`, or the fieldset itself. */
const holderOf = (field: HTMLElement) => field.closest('label') ?? field;

function mark(field: HTMLElement, detail: string): void {
  const note = element('small', { class: 'error', id: `error-${++count}` }, detail);
  const holder = holderOf(field);
  field.setAttribute('aria-invalid', 'true');
  if (holder !== field) {
    holder.append(note);
    return;
  }
  // A screen reader reads a note inside a label with its control. A fieldset needs `aria-describedby` for that.
  one('legend', field).after(note);
  field.tabIndex = -1;
  field.setAttribute('aria-describedby', note.id);
  field.closest('details')?.setAttribute('open', '');
}
