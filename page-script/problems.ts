import { all, element, one } from './dom';
import { isList, textAt, valueAt } from './json';
import { fieldsOf, pathOf, rowsOf } from './rows';
import { say } from './words';

export interface Complaint {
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
  const complaints: Complaint[] = [];
  const unplaced: string[] = [];
  for (const error of isList(errors) ? errors : []) {
    const steps = stepsOf(textAt(error, 'pointer') ?? '');
    const detail = textAt(error, 'detail');
    const { field, isExact } = placeOf(form, steps) ?? {};
    if (detail === undefined) continue;
    if (field) complaints.push({ field, detail: isExact ? withLabel(detail, steps, field) : detail });
    else unplaced.push(detail);
  }
  if (!complaints.length && !unplaced.length) {
    unplaced.push(textAt(problem, 'detail') ?? textAt(problem, 'title') ?? fallback);
  }
  showComplaints(form, complaints, unplaced);
}

export function showComplaints(form: HTMLFormElement, complaints: Complaint[], unplaced: string[]): void {
  for (const { field, detail } of complaints) mark(field, detail);
  one('p.error', form).textContent = unplaced.length ? unplaced.join('\n') : say('checkFields');
  form.querySelector<HTMLElement>('[aria-invalid]')?.focus();
}

function stepsOf(pointer: string): string[] {
  const steps = pointer.split('/').slice(1);
  try {
    return steps.map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));
  } catch {
    return steps;
  }
}

/** The innermost control, row or list that holds what the steps point at. */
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

/** The server says `lines[1].qty`, where the page shows "Quantity" in row 2. */
function withLabel(detail: string, steps: readonly string[], field: HTMLElement): string {
  const name = steps
    .map((step, index) => (/^\d+$/.test(step) ? `[${step}]` : index ? `.${step}` : step))
    .join('');
  const label = holderOf(field).querySelector('span, legend')?.textContent;
  const startsWithName = detail.startsWith(`${name} `) || detail.startsWith(`${name}:`);
  return label && startsWithName ? label + detail.slice(name.length) : detail;
}

const holderOf = (field: HTMLElement) => field.closest('label') ?? field;

function mark(field: HTMLElement, detail: string): void {
  const note = element('small', { class: 'error', id: `error-${++count}` }, detail);
  const holder = holderOf(field);
  field.setAttribute('aria-invalid', 'true');
  if (holder !== field) {
    holder.append(note);
    return;
  }
  // A label is read out with its control, but a group has to be given its note.
  one('legend', field).after(note);
  field.tabIndex = -1;
  field.setAttribute('aria-describedby', note.id);
  field.closest('details')?.setAttribute('open', '');
}
