import type { ProblemDetails } from '../../model/problem';
import { decodeValue } from '../../urls/encode';
import { isList, isRecord, parsePointer, valueAt, type Json } from '../../values/json';
import type { Formatter, RenderContext } from '../formatter';
import { JsonWriter } from '../shared/json-writer';
import { renderer } from '../shared/renderer';
import { writeDocument } from './document';
import { toMeta } from './names';
import { readJsonApi } from './read';
import { jsonApiSchemas } from './schemas';

/** JSON:API documents and errors. `include`, `fields` and `sort` remain the application's job. */
export function jsonApi(): Formatter {
  return {
    mediaTypes: ['application/vnd.api+json'],
    ...renderer((resource) => JsonWriter.of((out) => writeDocument(out, resource))),
    read: readJsonApi,
    schemas: jsonApiSchemas,
    renderProblem: (problem, context?: RenderContext) =>
      JSON.stringify({ jsonapi: { version: '1.1' }, errors: toErrors(problem, context?.submitted) }),
  };
}

function toErrors(
  { status, title, detail, type, instance, ...extensions }: ProblemDetails,
  submitted: unknown,
): object[] {
  const common = { status: String(status), title, code: type, links: instance && { about: instance } };
  const { errors, ...others } = extensions;
  if (!isList(errors) || !errors.length || !errors.every(isFieldError)) {
    return [{ ...common, detail, meta: toMeta(extensions) }];
  }
  return errors.map((error) => ({
    ...common,
    detail: error.detail,
    source: toSource(decodeValue(error.pointer.slice(1)) ?? '', status, submitted),
    meta: toMeta(others),
  }));
}

function isFieldError(error: Json): error is { pointer: string; detail: string } {
  const { pointer, detail } = isRecord(error) ? error : {};
  return typeof detail === 'string' && typeof pointer === 'string' && pointer.startsWith('#');
}

/** An invalid body is a 422, and an invalid query a 400. */
function toSource(pointer: string, status: number, submitted: unknown): object {
  if (status !== 400 || !pointer) return { pointer: placeInDocument(pointer, submitted) };
  return { parameter: parsePointer(pointer).join('.') };
}

/** The state is put together from the attributes, the relationships and the id. */
function placeInDocument(pointer: string, submitted: unknown): string {
  const [name = '', index = ''] = parsePointer(pointer);
  const at = (...path: string[]) => valueAt(submitted, ['data', ...path]);
  if (at('attributes', name) === undefined) {
    const linkage = at('relationships', name, 'data');
    const item = isList(linkage) && /^\d+$/.test(index) ? `/${index}` : '';
    if (linkage !== undefined) return `/data/relationships/${pointer.split('/')[1] ?? ''}/data${item}`;
    if (name === 'id' && at('id') !== undefined) return '/data/id';
  }
  return `/data/attributes${pointer}`;
}
