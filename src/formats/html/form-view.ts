import { queryFormOf } from '../../model/forms';
import { FORM_ENCODED, isQueryMethod, type Link, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { decodeValue } from '../../urls/encode';
import { templateVariables } from '../../urls/template';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { controlView } from './control-view';
import { attributes, flat, humanize, isSafeHref, markup, type Content, type Markup } from './markup';
import { hasRows, rowsView } from './rows-view';
import type { Words } from './words';

export interface FormPlace {
  /** Only the root's forms have one, since a client takes every `rel` on the page to be the root's. */
  readonly rel?: string | undefined;
  /** Sent as `If-Match`. */
  readonly etag?: string | undefined;
  /** Where to go when the form has deleted the resource on this page. */
  readonly afterDelete?: string | undefined;
}

interface Frame {
  readonly title: string;
  readonly method: string;
  /** The attributes that say how and where the form is sent. */
  readonly request: Markup;
  readonly needsScript: boolean;
}

/** What a browser can POST by itself. */
const NATIVE_TYPES = [FORM_ENCODED, 'multipart/form-data'];

/** The real method and type stand in `method` and `enctype`, where both the script and Ketting read them. */
export function formView(form: ResourceForm, { rel, etag, afterDelete }: FormPlace, words: Words): Markup {
  const { method, target, contentType } = form;
  const title = form.title ?? humanize(form.name);
  if (!isSafeHref(target)) return unusable(title, target);
  const isQuery = isQueryMethod(method);
  const needsScript = !isQuery && (method !== 'POST' || !NATIVE_TYPES.includes(contentType));
  const request = attributes({
    rel,
    method,
    action: target,
    enctype: !isQuery && contentType,
    'data-etag': !isQuery && etag,
    'data-after': method === 'DELETE' && afterDelete,
  });
  const controls = form.flatFields.map((field) => {
    const value = form.prefill(field);
    if (isQuery) return controlView(field, value, words, true);
    if (!needsScript && hasRows(field, value)) {
      return markup`${rowsView(field, value, words, true)}<noscript>${controlView(field, value, words)}</noscript>`;
    }
    return value === undefined ? emptyFieldViews(words)(field) : fieldView(field, value, words);
  });
  return frameView({ title, method, request, needsScript }, controls, words);
}

/** Inputs for a templated link. A query template needs no script. */
export function templateView(rel: string, link: Link, place: FormPlace, words: Words): Markup {
  const form = queryFormOf(rel, link);
  if (form) return formView(form, place, words);
  const title = link.attributes?.title ?? humanize(rel);
  if (!isSafeHref(link.href)) return unusable(title, link.href);
  const controls = templateVariables(link.href).map(
    (name) =>
      markup`<label><span>${humanize(decodeValue(name) ?? name)}</span><input name="${name}"></label>`,
  );
  const request = attributes({ 'data-template': link.href });
  return frameView({ title, method: 'GET', request, needsScript: true }, controls, words);
}

function fieldView(field: Field, value: Json | undefined, words: Words): Content {
  return hasRows(field, value) ? rowsView(field, value, words) : controlView(field, value, words);
}

/** The same in every member of a list that has this form. */
const emptyFieldViews = memoByObject((words: Words) =>
  memoByObject((field: Field) => flat(markup`${fieldView(field, undefined, words)}`)),
);

function unusable(title: string, href: string): Markup {
  return markup`<p class="card">${title} <code>${href}</code></p>`;
}

function frameView({ title, method, request, needsScript }: Frame, controls: Content, words: Words): Markup {
  const button = attributes({ class: method === 'DELETE' ? 'danger' : 'primary', disabled: needsScript });
  const warning = needsScript && markup`<noscript><p class="quiet">${words.needsScript}</p></noscript>`;
  return markup`<form class="card" aria-label="${title}"${request}><h2>${title} <span class="tag">${method}</span></h2>${controls}<p class="error" role="alert"></p><button${button}>${title}</button>${warning}</form>`;
}
