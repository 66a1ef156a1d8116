import type { ProblemDetails } from '../../model/problem';
import { isQueryMethod, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { fieldNameOf } from '../../urls/query';
import { isList, isRecord, type Json } from '../../values/json';
import { labelOf } from './control-view';
import { filterBarView } from './filter-view';
import { formView, type FormErrors } from './form-view';
import { problemFields } from './labels';
import { anchor, markup, type Content, type Markup } from './markup';
import { stateView } from './state-view';
import { fill, stepsOf, withLabel, type Words } from './words';

interface InputError {
  readonly pointer: string;
  readonly detail: string;
}

/** A problem. If it refuses the input of a known form, that form is drawn again with each error at its field. */
export function problemView(problem: ProblemDetails, form: ResourceForm | undefined, words: Words): Markup {
  const { status, title, detail, type, ...extensions } = problem;
  const { errors: given, ...others } = extensions;
  const errors = inputErrors(given);
  const placed = form && errors && placeErrors(errors, form);
  const lead = placed?.byField.size ? words.checkFields : placed ? undefined : detail;
  const state = stateView(errors ? others : extensions, problemFields(words), words);
  return markup`<p class="eyebrow">${fill(words.error, { status })}</p>
<h1>${title}</h1>
${lead !== undefined && markup`<p class="lead">${lead}</p>`}
${type !== undefined && type !== 'about:blank' && markup`<p>${anchor(type, words.aboutProblem)}</p>`}
${form && placed ? refusedView(form, placed, words) : errorList(errors, detail, words)}
${state && markup`<section class="card">${state}</section>`}`;
}

/** A problem's `errors`, if they are in the shape that `validate` gives, with nothing more. */
function inputErrors(errors: Json | undefined): readonly InputError[] | undefined {
  const isInputError = (error: unknown): error is InputError =>
    isRecord(error) &&
    typeof error.pointer === 'string' &&
    typeof error.detail === 'string' &&
    Object.keys(error).length === 2;
  const list: readonly unknown[] = isList(errors) ? errors : [];
  return list.length && list.every(isInputError) ? list : undefined;
}

function placeErrors(errors: readonly InputError[], form: ResourceForm): FormErrors {
  const byField = new Map<Field, string>();
  const others: string[] = [];
  const shown = form.flatFields.filter(({ hidden }) => !hidden);
  for (const { pointer, detail } of errors) {
    const steps = stepsOf(pointer);
    const names = [steps.join('.'), fieldNameOf(steps.join('.'))];
    const exact = shown.find(({ name }) => names.includes(name));
    // An error inside a list or an object, such as `#/tags/2`, goes to the control that holds the whole.
    const holds = ({ name, type }: Field) =>
      (type === 'array' || type === 'object') && names.some((one) => one.startsWith(`${name}.`));
    const field = exact ?? shown.find(holds);
    if (field && !byField.has(field)) {
      byField.set(field, exact ? withLabel(detail, steps, labelOf(field)) : detail);
    } else others.push(detail);
  }
  return { byField, others };
}

function refusedView(form: ResourceForm, errors: FormErrors, words: Words): Markup {
  if (!isQueryMethod(form.method)) {
    return markup`<div class="refused">${formView(form, { errors }, words)}</div>`;
  }
  return markup`<div class="searches">${filterBarView(form, { errors }, words)}</div><p>${anchor(form.target, words.clearFilters)}</p>`;
}

/** Nothing for one error that the problem's `detail` has said already. */
function errorList(
  errors: readonly InputError[] | undefined,
  said: string | undefined,
  words: Words,
): Content {
  if (!errors || errors.every(({ detail }) => detail === said)) return false;
  const items = errors.map(({ pointer, detail }) => markup`<li title="${pointer}">${detail}</li>`);
  return markup`<section class="card"><h2>${words.errors}</h2><ul class="values">${items}</ul></section>`;
}
