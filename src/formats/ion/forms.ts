import { isQueryMethod, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields';
import { isList, type Json } from '../../values/json';
import { escapeValue } from './state';

const FORM_RELS = new Map([
  ['GET', 'query-form'],
  ['POST', 'create-form'],
  ['PUT', 'edit-form'],
  ['PATCH', 'edit-form'],
]);

const TYPE_BY_FORMAT = new Map([
  ['email', 'email'],
  ['uri', 'url'],
  ['url', 'url'],
  ['iri', 'iri'],
  ['date', 'date'],
  ['date-time', 'datetime'],
  ['time', 'time'],
  ['duration', 'duration'],
]);

export function toForm(form: ResourceForm, rels: readonly string[]): object {
  const { method, target: href, title, contentType } = form;
  const isQuery = isQueryMethod(method);
  // A query string cannot nest.
  const fields = isQuery ? form.flatFields : form.fields;
  const accepts = isQuery || contentType === 'application/json' ? undefined : [contentType];
  // An Ion form must have a field, so an action with none is a link with a method.
  if (!fields.length) return { href, method, title, accepts };
  const rel = [FORM_RELS.get(method) ?? 'form', ...rels];
  return { href, rel, method, title, accepts, value: fields.map((field) => toField(field, form)) };
}

/** Without `form`, the field describes the elements of an array and has no value. */
function toField(field: Field, form?: ResourceForm): object {
  const value = field.fields ? undefined : form ? form.prefill(field) : undefined;
  const type = typeOf(field, value);
  const { item, choices, fields } = field;
  return {
    name: field.name,
    type,
    label: field.label,
    desc: field.description,
    value: value !== undefined && fits(value, field) ? escapeValue(value) : undefined,
    required: field.required || undefined,
    secret: field.secret || undefined,
    mutable: field.readOnly ? false : undefined,
    visible: field.hidden ? false : undefined,
    min: field.min,
    max: field.max,
    minlength: field.minLength,
    maxlength: field.maxLength,
    pattern: field.pattern,
    minsize: field.minItems,
    maxsize: field.maxItems,
    etype: item && item.type !== 'any' ? typeOf(item) : undefined,
    eform: item?.fields && { value: item.fields.map((member) => toField(member)) },
    form: fields && { value: fields.map((member) => toField(member, form)) },
    options: choices && { value: choices.map(({ value, label }) => ({ value, label })) },
  };
}

function typeOf(field: Field, value?: Json): string {
  switch (field.type) {
    case 'any':
      return value === undefined ? 'string' : jsonType(value);
    case 'array':
      return field.uniqueItems ? 'set' : 'array';
    case 'string':
      // Ion allows a pattern on plain strings, but not on an email or a URL.
      return (field.pattern === undefined && TYPE_BY_FORMAT.get(field.format ?? '')) || 'string';
    default:
      return field.type;
  }
}

const jsonType = (value: Json) => (isList(value) ? 'array' : typeof value);

/** Ion demands that a field's value be of its type and among its options. */
function fits(value: Json, { type, choices }: Field): boolean {
  const isChoice = (one: unknown) => !choices || choices.some((choice) => choice.value === one);
  if (type === 'array') return isList(value) && value.every(isChoice);
  if (type === 'integer') return Number.isInteger(value) && isChoice(value);
  return (type === 'any' || type === jsonType(value)) && isChoice(value);
}
