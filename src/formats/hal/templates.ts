import { isQueryMethod, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields';
import type { Choice } from '../../schema/shape';
import { isList, type Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { inputText, inputType, selection, YES_OR_NO } from '../inputs';
import { jsonText, keyText } from '../json-text';

export function writeTemplates(forms: readonly ResourceForm[]): string {
  return `{${forms.map((form) => keyText(form.name) + writeTemplate(form)).join()}}`;
}

function writeTemplate(form: ResourceForm): string {
  const { method, target, title, contentType } = form;
  let text = `{"method":"${method}","target":"${target}"`;
  if (title !== undefined) text += `,"title":${jsonText(title)}`;
  if (contentType !== 'application/json' && !isQueryMethod(method)) {
    text += `,"contentType":${jsonText(contentType)}`;
  }
  const properties = form.flatFields.map((field) => writeProperty(field, form.prefill(field)));
  return `${text},"properties":[${properties.join()}]}`;
}

function writeProperty(field: Field, value: Json | undefined): string {
  if (field.hidden && isList(value)) {
    const values = selection(value);
    return JSON.stringify({
      name: field.name,
      readOnly: true,
      options: { inline: values, selectedValues: values },
    });
  }
  const start = propertyStart(field);
  if (!choicesOf(field))
    return value === undefined ? `${start}}` : `${start},"value":${jsonText(inputText(value))}}`;
  return value === undefined
    ? `${start}}}`
    : `${start},"selectedValues":${JSON.stringify(selection(value))}}}`;
}

/** HAL-FORMS has no checkbox, and clients that accept one read the value "false" as ticked. */
const choicesOf = (field: Field) => field.choices ?? (field.type === 'boolean' ? YES_OR_NO : undefined);

/** All of a property that its schema decides, left open for the value. */
const propertyStart = memoByObject((field: Field): string => {
  const choices = choicesOf(field);
  const common = {
    name: field.name,
    prompt: field.label,
    required: field.required || undefined,
    readOnly: field.readOnly || undefined,
  };
  // A choice gets no type, because Ketting ignores the options of a number.
  if (choices) return JSON.stringify({ ...common, options: toOptions(field, choices) }).slice(0, -2);
  const { min, max, step, minLength, maxLength, pattern: regex, description: placeholder } = field;
  const limits = { min, max, step, minLength, maxLength, regex };
  return JSON.stringify({ ...common, type: inputType(field), placeholder, ...limits }).slice(0, -1);
});

function toOptions(field: Field, choices: readonly Choice[]): object {
  const inline = choices.some(({ label }) => label !== undefined)
    ? choices.map(({ value, label }) => ({ prompt: label ?? String(value), value: String(value) }))
    : choices.map(({ value }) => String(value));
  return field.type === 'array'
    ? { inline, minItems: field.minItems, maxItems: field.maxItems }
    : { inline, minItems: field.required ? 1 : undefined, maxItems: 1 };
}
