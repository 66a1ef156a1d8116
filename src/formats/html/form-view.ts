import { queryFormOf } from '../../model/forms';
import { FORM_ENCODED, isQueryMethod, type Link, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import type { Choice } from '../../schema/shape/shape';
import { decodeValue } from '../../urls/encode';
import { templateVariables } from '../../urls/template';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { inputText, inputType, selection, YES_OR_NO } from '../shared/inputs';
import { attributes, flat, humanize, isSafeHref, markup, type Content, type Markup } from './markup';

export interface FormPlace {
  /** Only the root's forms have one, since a client takes every `rel` on the page to be the root's. */
  readonly rel?: string | undefined;
  /** Sent as `If-Match`. */
  readonly etag?: string | undefined;
  /** Where to go when the form has deleted the resource on this page. */
  readonly afterDelete?: string | undefined;
}

const HINTS = new Map([
  ['date-time', '2030-01-31T09:30:00Z'],
  ['time', '09:30:00Z'],
]);

/** The real method and type stand in `method` and `enctype`, where both the script and Ketting read them. */
export function formView(form: ResourceForm, { rel, etag, afterDelete }: FormPlace): Markup {
  const { method, target, contentType } = form;
  const title = form.title ?? humanize(form.name);
  if (!isSafeHref(target)) return unusable(title, target);
  const isQuery = isQueryMethod(method);
  const needsScript = !isQuery && (method !== 'POST' || contentType !== FORM_ENCODED);
  const own = attributes({
    rel,
    method,
    action: target,
    enctype: !isQuery && contentType,
    'data-etag': !isQuery && etag,
    'data-after': method === 'DELETE' && afterDelete,
  });
  const controls = form.flatFields.map((field) => {
    const value = form.prefill(field);
    return value === undefined && !isQuery ? emptyFieldView(field) : fieldView(field, value, isQuery);
  });
  return frame(own, title, method, controls, needsScript);
}

/** Inputs for a templated link. A query template needs no script. */
export function templateView(rel: string, link: Link, place: FormPlace): Markup {
  const form = queryFormOf(rel, link);
  if (form) return formView(form, place);
  const title = link.attributes?.title ?? humanize(rel);
  if (!isSafeHref(link.href)) return unusable(title, link.href);
  const controls = templateVariables(link.href).map(
    (name) =>
      markup`<label><span>${humanize(decodeValue(name) ?? name)}</span><input name="${name}"></label>`,
  );
  return frame(attributes({ 'data-template': link.href }), title, 'GET', controls, true);
}

function unusable(title: string, href: string): Markup {
  return markup`<p class="card">${title} <code>${href}</code></p>`;
}

function frame(own: Markup, title: string, method: string, controls: Content, needsScript: boolean): Markup {
  return markup`<form class="card" aria-label="${title}"${own}><h2>${title} <span class="tag">${method}</span></h2>${controls}<p class="error" role="alert"></p><button${attributes({ class: method === 'DELETE' ? 'danger' : 'primary', disabled: needsScript })}>${title}</button>${needsScript && markup`<noscript><p class="quiet">This form needs JavaScript.</p></noscript>`}</form>`;
}

/** The same in every member of a list that has this form. */
const emptyFieldView = memoByObject((field: Field) => flat(markup`${fieldView(field, undefined, false)}`));

/** What the script needs in order to build a body. */
const dataOf = memoByObject(({ name, path, item, type }: Field) =>
  flat(attributes({ name, 'data-path': JSON.stringify(path), 'data-type': item?.type ?? type })),
);

function fieldView(field: Field, value: Json | undefined, isQuery: boolean): Content {
  const { name, description, required } = field;
  if (field.hidden) {
    return selection(value).map((one) => markup`<input type="hidden" name="${name}" value="${one}">`);
  }
  const label = field.label ?? humanize(name);
  const help = description !== undefined && markup`<small>${description}</small>`;
  const data = dataOf(field);
  // An unticked box cannot say "either" in a search, so there a boolean is a choice.
  const choices = field.choices ?? (field.type === 'boolean' && isQuery ? YES_OR_NO : undefined);
  if (!choices && field.type === 'boolean') {
    const state = {
      checked: value === true,
      disabled: field.readOnly,
      'data-always': required || value !== undefined,
    };
    return markup`<label class="check"><input type="checkbox" value="true"${data}${attributes(state)}><span>${label}</span>${help}</label>`;
  }
  const control = choices ? selectView(field, choices, value, data) : inputView(field, value, data);
  return markup`<label><span${attributes({ class: required && 'required' })}>${label}</span>${control}${help}</label>`;
}

function selectView(field: Field, choices: readonly Choice[], value: Json | undefined, data: Markup): Markup {
  const selected = selection(value);
  const multiple = field.type === 'array';
  const options = choices.map(({ value, label }) => {
    const text = String(value);
    return markup`<option${attributes({ value: text, selected: selected.includes(text) })}>${label ?? text}</option>`;
  });
  const required = multiple ? Boolean(field.required && field.minItems) : field.required;
  const state = attributes({
    multiple,
    required,
    disabled: field.readOnly,
    'data-always': multiple && (field.required || value !== undefined),
  });
  return markup`<select${data}${state}>${!multiple && markup`<option value=""></option>`}${options}</select>`;
}

function inputView(field: Field, value: Json | undefined, data: Markup): Markup {
  const text = value === undefined ? undefined : inputText(value);
  // A one-line input would silently drop the line breaks of its value.
  const type = text?.includes('\n') ? 'textarea' : inputType(field);
  const isJson = field.type === 'array' || field.type === 'object';
  const common = attributes({
    required: field.required,
    readonly: field.readOnly,
    minlength: field.minLength,
    maxlength: field.maxLength,
    placeholder: isJson ? `JSON ${field.type}` : HINTS.get(field.format ?? ''),
    'data-json': isJson,
  });
  // HTML drops one line break after the start tag, so one is given to it.
  if (type === 'textarea') return markup`<textarea${data}${common}>\n${text}</textarea>`;
  const { min, max, pattern } = field;
  const step = type === 'number' && (field.step ?? 'any');
  return markup`<input${data}${common}${attributes({ type, value: text, min, max, step, pattern })}>`;
}
