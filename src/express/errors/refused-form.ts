import type { Request } from 'express';
import type { ProblemDetails } from '../../model/problem';
import type { Resolver } from '../../model/resolver';
import { FORM_ENCODED, isQueryMethod, MULTIPART, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { fieldNameOf, queryPairs, splitUrl } from '../../urls/query';
import { isList, isRecord, toList, type Json } from '../../values/json';
import { PAGE_WORDS } from '../../words/page';
import type { Body } from '../input/body';
import { stateOf } from '../request/state';

type Pair = readonly [name: string, value: string];

/**
 * The form whose input a problem refuses, prefilled with the text that was sent, so that a page can offer it again.
 * Only what a browser submits by itself has one: a query, or a POST that is URL-encoded or multipart.
 */
export function refusedForm(
  req: Request,
  problem: ProblemDetails,
  resolver: Resolver,
): ResourceForm | undefined {
  const { form: describe, body } = stateOf(req);
  if (!describe || !isList(problem.errors) || (problem.status !== 400 && problem.status !== 422)) {
    return undefined;
  }
  const isPosted = req.method === 'POST' && (body?.type === FORM_ENCODED || body?.type === MULTIPART);
  const given = (isPosted || isQueryMethod(req.method)) && describe();
  if (!given || isQueryMethod(given.method) === isPosted) return undefined;
  const { self } = resolver.hrefs;
  const title = given.title ?? (isPosted ? PAGE_WORDS.submit : PAGE_WORDS.search);
  // Without a target of its own, the form goes to the resource's `self`, which is where this request went.
  const again = { ...given, title, target: undefined, contentType: isPosted ? body.type : undefined };
  const [form] = resolver.resource({ forms: { again } }, isPosted ? self : splitUrl(self).path).forms;
  if (!form) return undefined;
  const sent = isPosted ? textsIn(body) : queryPairs(req.originalUrl);
  const { name, method, target, contentType, fields, flatFields } = form;
  const prefill = (field: Field) => sentValue(field, sent);
  return { name, method, target, title: form.title, contentType, fields, flatFields, prefill };
}

function textsIn(body: Body): Pair[] {
  let state: unknown;
  try {
    state = body.read(undefined);
  } catch {
    // Without the schema, a part may count as a file and pass a limit. The form is then offered empty.
  }
  return Object.entries(isRecord(state) ? state : {}).flatMap(([name, value]) =>
    toList(value).flatMap((one): Pair[] => (typeof one === 'string' ? [[name, one]] : [])),
  );
}

function sentValue(field: Field, sent: readonly Pair[]): Json | undefined {
  if (hasSecret(field) || field.file) return undefined;
  const values = sent.flatMap(([name, value]) =>
    value && (name === field.name || fieldNameOf(name) === field.name) ? value : [],
  );
  const isChoice = (text: string) => field.choices?.some(({ value }) => String(value) === text);
  // `status=todo,doing` is two choices.
  const items = values.flatMap((text) => (text.split(',').every(isChoice) ? text.split(',') : text));
  if (field.type === 'array' && items.length > 1) return items;
  const [value] = values;
  return field.type === 'boolean' && (value === 'true' || value === 'on') ? true : value;
}

/** A list of objects is sent as one JSON text, which may have a password inside. */
const hasSecret = ({ secret, item, fields }: Field): boolean =>
  Boolean(secret) || ((item ? [item] : fields)?.some(hasSecret) ?? false);
