import { queryFormOf } from '../../model/forms';
import { FORM_ENCODED, type Resource, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields';
import type { Json } from '../../values/json';
import { inputText, inputType, selection } from '../inputs';
import { freeName, linksBesideForms } from '../relations';

/** The forms, then a GET action for each query template. `undefined` when there are none. */
export function toActions(resource: Resource): object[] | undefined {
  const actions = resource.forms.map((form) => toAction(form, form.name));
  for (const { expandedRel, items } of linksBesideForms(resource)) {
    for (const link of items) {
      const form = link.templated && queryFormOf(expandedRel, link);
      if (!form) continue;
      const name = freeName(expandedRel, (one) => actions.some((action) => action.name === one));
      actions.push(toAction(form, name));
    }
  }
  return actions.length ? actions : undefined;
}

function toAction(form: ResourceForm, name: string) {
  const { title, method, target, contentType, flatFields } = form;
  const isFormEncoded = contentType === FORM_ENCODED;
  return {
    name,
    title,
    method,
    href: target,
    type: isFormEncoded ? undefined : contentType,
    // A client writes a form-encoded field that has no value as the text "undefined".
    fields: flatFields.map((field) => toField(field, form.prefill(field), isFormEncoded ? '' : undefined)),
  };
}

/** Siren defines no constraints. These extra members have the names of HTML's, as its clients expect. */
function toField(field: Field, prefilled: Json | undefined, blank: '' | undefined): object {
  const isCheckbox = field.type === 'boolean' && !field.choices;
  const { type, value } = control(field, prefilled);
  return {
    name: field.name,
    type,
    title: field.label,
    value: value ?? blank,
    checked: isCheckbox && prefilled !== undefined ? prefilled === true : undefined,
    required: field.required || undefined,
    readOnly: field.readOnly || undefined,
    min: field.min,
    max: field.max,
    step: field.step,
    minLength: field.minLength,
    maxLength: field.maxLength,
    pattern: field.pattern,
  };
}

function control(field: Field, prefilled: Json | undefined): { type: string; value: unknown } {
  const choices = field.hidden && field.type === 'array' ? selection(prefilled).map(toChoice) : field.choices;
  if (choices) {
    const selected = selection(prefilled);
    const value = choices.map((choice) => ({
      value: toValue(choice.value),
      title: choice.label,
      selected: selected.includes(String(choice.value)) || undefined,
    }));
    return { type: field.type === 'array' ? 'checkbox' : 'radio', value };
  }
  // Clients take any value as a tick, even "false".
  if (field.type === 'boolean') return { type: 'checkbox', value: prefilled === true ? 'true' : undefined };
  const type = field.format === 'date-time' ? 'datetime' : inputType(field);
  return {
    type: type === 'textarea' ? 'text' : type,
    value: prefilled === undefined ? undefined : toValue(prefilled),
  };
}

const toChoice = (value: string) => ({ value, label: undefined });
const toValue = (value: Json) => (typeof value === 'number' ? value : inputText(value));
