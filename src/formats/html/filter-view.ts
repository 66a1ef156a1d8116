import type { ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import type { Choice } from '../../schema/shape/shape';
import type { Json } from '../../values/json';
import { selection } from '../shared/inputs';
import { controlView, errorView, helpOf, hiddenInput, labelOf } from './control-view';
import { formFrame, type FormOptions } from './form-view';
import type { ListQuery } from './list-query';
import { anchor, attributes, isSafeHref, markup, type Content, type Markup } from './markup';
import { summaryOf } from './state-view';
import { fill, type Words } from './words';

/** A bar with more filters than this puts those that are not in use under "More filters". */
const MAX_FILTERS_SHOWN = 5;

/** A GET form as a compact bar: the search box, the filters with each range as a pair, and the order. */
export function filterBarView(
  form: ResourceForm,
  options: FormOptions & { readonly query?: ListQuery | undefined },
  words: Words,
): Markup {
  const { query, errors } = options;
  const valueOf = (field: Field) => (query ? query.valueOf(field) : form.prefill(field));
  const fieldView = (field: Field) => filterControl(field, valueOf(field), errors?.byField.get(field), words);
  const named = (name: string) => form.flatFields.filter((field) => field.name === name && !field.hidden);
  const [hidden, search, sort] = [form.flatFields.filter((field) => field.hidden), named('q'), named('sort')];
  const filters = withRanges(form.flatFields.filter((one) => ![...hidden, ...search, ...sort].includes(one)));
  const isInUse = (field: Field) =>
    field.required || valueOf(field) !== undefined || errors?.byField.has(field);
  const folded = filters.slice(MAX_FILTERS_SHOWN).filter((fields) => !fields.some(isInUse));
  const filterView = (fields: readonly Field[]) =>
    fields.length > 1 ? markup`<div class="range">${fields.map(fieldView)}</div>` : fields.map(fieldView);

  const controls = [
    hidden.map(fieldView),
    query?.carried.map(([name, value]) => hiddenInput(name, value)),
    search.map(fieldView),
    filters.filter((fields) => !folded.includes(fields)).map(filterView),
    sort.map(fieldView),
    folded.length > 0 &&
      markup`<details class="more"><summary>${words.moreFilters}</summary><div>${folded.map(filterView)}</div></details>`,
  ];
  return formFrame(form, controls, options, words);
}

function filterControl(
  field: Field,
  value: Json | undefined,
  error: string | undefined,
  words: Words,
): Content {
  const { type, choices, choiceSource, item, hidden, name, path, description } = field;
  const options = { isQuery: true, error };
  if (type !== 'array' || hidden) return controlView(field, value, words, options);
  const values = selection(value);
  if (choices) return checklistView(field, choices, values, error, words);
  if (!item || item.type === 'object' || item.type === 'array') {
    return controlView(field, value, words, options);
  }
  // A list of plain values is a repeated parameter, so each value has an input of its own.
  const single = { ...item, name, path, label: labelOf(field), description, choiceSource: undefined };
  const inputs = (values.length ? values : [undefined]).map((one) =>
    controlView(single, one, words, options),
  );
  return choiceSource && isSafeHref(choiceSource.href)
    ? markup`<div class="picker" data-source="${JSON.stringify(choiceSource)}" data-multiple>${inputs}</div>`
    : inputs;
}

/** Each field alone, except that `dueOn.gte` and `dueOn.lte` go together. */
function withRanges(fields: readonly Field[]): Field[][] {
  const endOf = ({ name }: Field) =>
    name.endsWith('.gte') ? fields.filter((other) => other.name === name.replace(/gte$/, 'lte')) : [];
  const ends = fields.flatMap(endOf);
  return fields.filter((field) => !ends.includes(field)).map((field) => [field, ...endOf(field)]);
}

/** Several choices in the height of one control: checkboxes in a drop-down that needs no script. */
function checklistView(
  field: Field,
  choices: readonly Choice[],
  selected: readonly string[],
  error: string | undefined,
  words: Words,
): Markup {
  const boxes = choices.map(({ value, label }) => {
    const text = String(value);
    const state = attributes({ name: field.name, value: text, checked: selected.includes(text) });
    return markup`<label class="check"><input type="checkbox"${state}><span>${label ?? text}</span></label>`;
  });
  const summary = selected.map((value) => valueLabel(field, value, words)).join(', ') || words.any;
  const state = attributes({ 'aria-invalid': error !== undefined && 'true' });
  return markup`<fieldset class="checklist"><legend>${labelOf(field)}</legend><details name="checklist"><summary${state}>${summary}</summary><div>${boxes}</div></details>${helpOf(field)}${errorView(error)}</fieldset>`;
}

function valueLabel(field: Field, text: string, words: Words): string {
  const label = field.choices?.find(({ value }) => String(value) === text)?.label;
  return label ?? summaryOf(field.type === 'boolean' ? text === 'true' : text, field, words);
}

/** The filters in force, each with a link that removes it. */
export function activeFiltersView({ filters, unfiltered }: ListQuery, words: Words): Content {
  const chips = filters.map(({ field, value, href }) => {
    const [name, text] = [labelOf(field), valueLabel(field, value, words)];
    const { choiceSource } = field;
    // The script replaces an id with its label, as it does in the field's own control.
    const lookup =
      choiceSource &&
      isSafeHref(choiceSource.href) &&
      attributes({ 'data-source': JSON.stringify(choiceSource), 'data-value': value });
    const removal = fill(words.removeChoice, { label: `${name}: ${text}` });
    return markup`<li${lookup}><span class="quiet">${name}:</span> <span>${text}</span><a href="${href}" aria-label="${removal}">&times;</a></li>`;
  });
  return (
    chips.length > 0 &&
    markup`<nav class="active" aria-label="${words.activeFilters}"><ul class="chips">${chips}</ul>${chips.length > 1 && anchor(unfiltered, words.clearFilters)}</nav>`
  );
}
