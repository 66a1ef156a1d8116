import { queryFormOf } from '../../model/forms';
import { FORM_ENCODED, isQueryMethod, MULTIPART, type Link, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { decodeValue } from '../../urls/encode';
import { templateVariables } from '../../urls/template';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { humanize } from '../../words/humanize';
import { controlView } from './control-view';
import { attributes, flat, isSafeHref, markup, type Content, type Markup } from './markup';
import { hasRows, rowsView } from './rows-view';
import type { Words } from './words';

/** Why the server refused a submission. */
export interface FormErrors {
  readonly byField: ReadonlyMap<Field, string>;
  /** The errors that belong to none of the form's fields. */
  readonly others: readonly string[];
}

export interface FormOptions {
  /** The target of a skip link. */
  readonly id?: string | undefined;
  /** Only the root's forms have one, since a client takes every `rel` on the page to be the root's. */
  readonly rel?: string | undefined;
  /** The title of the resource that has the form, for the question that confirms a DELETE. */
  readonly subject?: string | undefined;
  /** Sent as `If-Match`. */
  readonly etag?: string | undefined;
  /** Where to go when the form has deleted the resource on this page. */
  readonly afterDelete?: string | undefined;
  readonly errors?: FormErrors | undefined;
}

export const formTitle = ({ title, name }: ResourceForm): string => title ?? humanize(name);

/** By itself, a browser can only GET, or POST one of two types. */
function needsScript({ method, contentType }: ResourceForm): boolean {
  const isNativePost = method === 'POST' && (contentType === FORM_ENCODED || contentType === MULTIPART);
  return !isQueryMethod(method) && !isNativePost;
}

export function formView(form: ResourceForm, options: FormOptions, words: Words): Markup {
  const isQuery = isQueryMethod(form.method);
  const controls = form.flatFields.map((field) => {
    const [value, error] = [form.prefill(field), options.errors?.byField.get(field)];
    if (isQuery || error !== undefined) return controlView(field, value, words, { isQuery, error });
    if (!needsScript(form) && hasRows(field, value)) {
      return markup`${rowsView(field, value, words, true)}<noscript>${controlView(field, value, words)}</noscript>`;
    }
    return value === undefined ? emptyFieldViews(words)(field) : fieldView(field, value, words);
  });
  return formFrame(form, controls, options, words);
}

function fieldView(field: Field, value: Json | undefined, words: Words): Content {
  return hasRows(field, value) ? rowsView(field, value, words) : controlView(field, value, words);
}

/** A field without a value looks the same in every member of a list, so it is drawn once for each language. */
const emptyFieldViews = memoByObject((words: Words) =>
  memoByObject((field: Field) => flat(markup`${fieldView(field, undefined, words)}`)),
);

/**
 * The `<form>` around some controls. `method` and `enctype` hold the real method and media type, even those that
 * HTML does not know, because the script and Ketting read them there.
 */
export function formFrame(form: ResourceForm, controls: Content, options: FormOptions, words: Words): Markup {
  const { method, target, contentType } = form;
  const title = formTitle(form);
  if (!isSafeHref(target)) return unusable(title, target);
  const isQuery = isQueryMethod(method);
  const request = attributes({
    id: options.id,
    rel: options.rel,
    method,
    action: target,
    enctype: !isQuery && contentType,
    'data-etag': !isQuery && options.etag,
    'data-after': method === 'DELETE' && options.afterDelete,
    'data-subject': method === 'DELETE' && options.subject,
  });
  const alert = options.errors?.others.join('\n');
  return frameView({ title, method, request, isScripted: needsScript(form), alert }, controls, words);
}

export interface TemplateOptions {
  readonly rel: string | undefined;
  /** For a link that has no title of its own. */
  readonly title: string;
  readonly labelOf: (variable: string) => string;
}

/** A templated link as a form, with an input for each variable. Only a variable in the path needs the script. */
export function templateView(link: Link, options: TemplateOptions, words: Words): Markup {
  const { rel, labelOf } = options;
  const title = link.attributes?.title ?? options.title;
  if (!isSafeHref(link.href)) return unusable(title, link.href);
  const form = queryFormOf(title, link);
  if (form) {
    const controls = form.flatFields.map((field) =>
      controlView({ ...field, label: labelOf(field.name) }, form.prefill(field), words, { isQuery: true }),
    );
    const request = attributes({ rel, method: 'GET', action: form.target });
    return frameView({ title, method: 'GET', request, isScripted: false }, controls, words);
  }
  const controls = templateVariables(link.href).map(
    (name) => markup`<label><span>${labelOf(decodeValue(name) ?? name)}</span><input name="${name}"></label>`,
  );
  const request = attributes({ 'data-template': link.href });
  return frameView({ title, method: 'GET', request, isScripted: true }, controls, words);
}

/** Stands in for a form whose target could run code. */
function unusable(title: string, href: string): Markup {
  return markup`<p class="card">${title} <code>${href}</code></p>`;
}

interface Frame {
  readonly title: string;
  readonly method: string;
  /** The attributes that say how and where the form is sent. */
  readonly request: Markup;
  /** Whether only the script can send the form. Its button is then disabled until the script has run. */
  readonly isScripted: boolean;
  readonly alert?: string | undefined;
}

function frameView(frame: Frame, controls: Content, words: Words): Markup {
  const { title, method, request, isScripted, alert } = frame;
  const button = attributes({ class: method === 'DELETE' ? 'danger' : 'primary', disabled: isScripted });
  const warning = isScripted && markup`<noscript><p class="quiet">${words.needsScript}</p></noscript>`;
  return markup`<form class="card" aria-label="${title}"${request}><h2>${title} <span class="tag">${method}</span></h2>${controls}<p class="error" role="alert">${alert}</p><button${button}>${title}</button>${warning}</form>`;
}
