import { FORM_ENCODED, isQueryMethod, MULTIPART } from '../model/resource';
import { isDictionary, isList, isRecord, put, throughToJson, valueAt, type Members } from '../values/json';
import type { Answer } from './client';
import type { HttpRequest } from './exchange';
import { COLLECTION_JSON } from './read/collection-json';
import { nameOf, type EntityForm } from './read/entity';
import { withQuery } from './template';

interface Entry {
  readonly path: readonly string[];
  readonly value: unknown;
}

/** The start of the tag that Express makes from a body. It names no version, so `If-Match` has no use for it. */
const BODY_HASH = /^(?:W\/)?"[\da-f]+-[\w+/]{27}[@"]/;

/** The `If-Match` that a client sends with a change to the resource in this answer. */
export function preconditionOf({ response }: Answer): Record<string, string> {
  const { etag } = response.headers;
  return etag === undefined || BODY_HASH.test(etag) ? {} : { 'if-match': etag };
}

/** The request that submits a form of a resource with this state. `path` is the form's target. */
export async function requestFor(
  form: EntityForm,
  path: string,
  state: Members,
  given: Members,
): Promise<HttpRequest> {
  const { method } = form;
  const entries = entriesOf(form, state, given);
  if (isQueryMethod(method)) {
    const values = Object.fromEntries(entries.map(({ path, value }) => [path.join('.'), value]));
    // A form's fields replace the query of its target. A form that has none is as good as a link.
    return { method, path: withQuery(form.fields.length ? path.replace(/\?.*/s, '') : path, values) };
  }
  return {
    method,
    path,
    body: form.fields.length || entries.length ? await encode(entries, form) : undefined,
  };
}

/** What the form starts with, overlaid with what was given. A field that is empty is left out, as the HTML page does. */
function entriesOf({ fields, method }: EntityForm, state: Members, given: Members): Entry[] {
  const entries = new Map<string, Entry>();
  for (const field of fields) {
    const name = nameOf(field);
    // No format can prefill null or show an empty selection, and a required field cannot be left out.
    const stored = field.required && method !== 'POST' ? valueAt(state, name.split('.')) : undefined;
    const isBlank = stored === null || (isList(stored) && !stored.length);
    entries.set(name, {
      path: field.path,
      value: field.value === undefined && isBlank ? stored : field.value,
    });
  }
  const overlay = (path: readonly string[], value: unknown) => {
    const name = path.join('.');
    const inner = [...entries.keys()].filter((other) => other.startsWith(`${name}.`));
    if (inner.length && isDictionary(value)) {
      for (const [key, member] of Object.entries(value)) overlay([...path, key], member);
      return;
    }
    for (const other of inner) entries.delete(other);
    entries.set(name, { path: entries.get(name)?.path ?? path, value });
  };
  for (const [name, value] of Object.entries(given)) overlay([name], value);
  return [...entries.values()].filter(({ value }) => value !== undefined);
}

async function encode(entries: readonly Entry[], { contentType }: EntityForm): Promise<HttpRequest['body']> {
  if (contentType === MULTIPART || entries.some(({ value }) => holdsFile(value))) {
    const data = new FormData();
    for (const [name, value] of pairsOf(entries)) data.append(name, value);
    const encoded = new Response(data);
    const type = encoded.headers.get('content-type') ?? MULTIPART;
    return { type, content: Buffer.from(await encoded.arrayBuffer()) };
  }
  if (contentType === FORM_ENCODED) {
    return {
      type: contentType,
      content: new URLSearchParams(pairsOf(entries) as [string, string][]).toString(),
    };
  }
  if (contentType === COLLECTION_JSON) {
    const data = entries.map(({ path, value }) => ({
      name: path.join('.'),
      value: isList(value) || isDictionary(value) ? toJson(value) : value,
    }));
    return { type: contentType, content: toJson({ template: { data } }) };
  }
  // The library reads plain JSON for a form of any type, which spares a writer for each hypermedia format.
  const isPlain = /^application\/(?:merge-patch\+|hal\+)?json\b/.test(contentType);
  return { type: isPlain ? contentType : 'application/json', content: toJson(nest(entries)) };
}

const toJson = (value: unknown) =>
  JSON.stringify(value, (_, member: unknown) => (typeof member === 'bigint' ? String(member) : member));

function nest(entries: readonly Entry[]): Members {
  const root: Members = {};
  for (const { path, value } of entries) {
    let parent = root;
    for (const step of path.slice(0, -1)) {
      if (!isRecord(valueAt(parent, [step]))) put(parent, step, {});
      parent = parent[step] as Members;
    }
    put(parent, path.at(-1) ?? '', value);
  }
  return root;
}

const isFile = (value: unknown): value is Blob | Buffer => value instanceof Blob || Buffer.isBuffer(value);

function holdsFile(value: unknown): boolean {
  return isFile(value) || ((isList(value) || isDictionary(value)) && Object.values(value).some(holdsFile));
}

type Pair = [name: string, value: string | Blob];

const pairsOf = (entries: readonly Entry[]) =>
  entries.flatMap(({ path, value }) => toPairs(path.join('.'), value));

/** A list of scalars or files repeats its name. Objects go as JSON text, or as `lines[0][photo]` if they hold a file. */
function toPairs(name: string, given: unknown): Pair[] {
  if (isFile(given)) return [[name, given instanceof Blob ? given : new File([new Uint8Array(given)], name)]];
  const value = throughToJson(given);
  if (value === undefined) return [];
  if (isList(value) && value.length && !value.some((item) => isList(item) || isDictionary(item))) {
    return value.flatMap((item) => toPairs(name, item));
  }
  if (holdsFile(value)) {
    return Object.entries(value as object).flatMap(([key, member]) => toPairs(`${name}[${key}]`, member));
  }
  if (typeof value === 'string' || typeof value === 'bigint') return [[name, String(value)]];
  return [[name, value === null ? '' : toJson(value)]];
}
