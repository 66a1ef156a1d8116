import { Collection, type Source } from './collection';
import { all, element, one } from './dom';
import { say } from './words';

/** Improves the filter bar, which also works without script. */
export function enableFilters(root: ParentNode): void {
  for (const bar of all('.searches > form', root)) enableCollapsing(bar);
  for (const list of all<HTMLDetailsElement>('.checklist details', root)) enableChecklist(list);
  for (const chip of all('.active [data-source]', root)) void showLabel(chip);
}

/** On a phone, a full bar would push the list off the screen. The style sheet collapses it behind this button there. */
function enableCollapsing(bar: HTMLElement): void {
  const filters = all(':scope > :is(label, .picker, .checklist, .range):not(:has([type=search]))', bar);
  if (filters.length < 3 || bar.querySelector('[aria-invalid], [required], p.error:not(:empty)')) return;
  const toggle = element('button', { type: 'button', 'aria-expanded': 'false' }, say('filters'));
  toggle.addEventListener('click', () => (toggle.ariaExpanded = String(toggle.ariaExpanded !== 'true')));
  filters[0]?.before(element('div', { class: 'toggle' }, toggle));
}

/** Keeps the drop-down's summary up to date, and closes it as a select closes. */
function enableChecklist(list: HTMLDetailsElement): void {
  const summary = one('summary', list);
  list.addEventListener('change', () => {
    const labels = all(':checked + span', list).map(({ textContent }) => textContent);
    summary.textContent = labels.join(', ') || say('any');
  });
  list.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    list.open = false;
    summary.focus();
  });
  const closeIfOutside = ({ target }: Event) => {
    if (target instanceof Node && !list.contains(target)) list.open = false;
  };
  addEventListener('click', closeIfOutside);
  addEventListener('keyup', closeIfOutside);
}

/** Turns the active filter "Customer: 28" into "Customer: Turin Bakery". If the look-up fails, the id stays. */
async function showLabel(chip: HTMLElement): Promise<void> {
  const collection = new Collection(JSON.parse(chip.dataset.source ?? '') as Source);
  const choice = await collection.find(chip.dataset.value ?? '').catch(() => undefined);
  if (!choice) return;
  one('span + span', chip).textContent = choice.label;
  one('a', chip).ariaLabel = say('removeChoice', {
    label: `${one('span', chip).textContent} ${choice.label}`,
  });
}
