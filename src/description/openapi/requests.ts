import { anyOf } from '../../formats/shared/schemas/building';
import type { ParameterDescription } from '../../model/api-operations';
import { JSON_TYPE, MERGE_PATCH } from '../bodies';
import { isSameParameter } from '../parameters';
import { withChoicesOf } from './choices';
import type { Route } from './routes';
import type { SchemaBook } from './schema-book';
import { encodingOf, queryStyleOf } from './serialization';

export function toParameters({ main, operations, variables }: Route, book: SchemaBook): object[] {
  const inPath = main.parameters.filter((parameter) => parameter.in === 'path');
  const others = operations.flatMap(({ parameters }) =>
    parameters.filter((parameter) => parameter.in !== 'path'),
  );
  const isAlwaysRequired = (parameter: ParameterDescription) =>
    operations.every(({ parameters }) =>
      parameters.some((one) => isSameParameter(one, parameter) && one.field.required),
    );
  return [
    ...inPath.map((parameter, index) => toParameter(parameter, book, true, variables[index])),
    ...others
      .filter((parameter) => parameter === others.find((one) => isSameParameter(one, parameter)))
      .map((parameter) => toParameter(parameter, book, isAlwaysRequired(parameter))),
  ];
}

function toParameter(
  { in: place, field, schema }: ParameterDescription,
  book: SchemaBook,
  required: boolean,
  name = field.name,
) {
  return {
    name,
    in: place,
    ...withChoicesOf([field], field.description ?? field.label, book.translate),
    required: required || undefined,
    ...(place === 'query' && queryStyleOf(schema, book.api.schemas)),
    schema,
  };
}

/**
 * The schema stands in the body itself, with no name: openapi-typescript makes a named schema's properties
 * required wherever they have a default.
 */
export function toRequestBody({ main, operations }: Route, book: SchemaBook): object | undefined {
  const bodies = operations.flatMap(({ body }) => body ?? []);
  const [first] = bodies;
  if (!first) return undefined;
  const required = operations.every(({ body }) => body?.required);
  const inFormat = book.requestContent(main);
  if (inFormat) {
    return { ...withChoicesOf(first.fields, undefined, book.translate), required, content: inFormat };
  }
  const types = new Set(bodies.flatMap(({ contentTypes }) => contentTypes));
  // The server takes both, but orval sends no Content-Type at all where it has a choice.
  if (types.has(MERGE_PATCH)) types.delete(JSON_TYPE);
  const toMediaType = (type: string) => {
    const ofType = bodies.filter(({ contentTypes }) => contentTypes.includes(type));
    const schema = anyOf(ofType.map((body) => body.schema));
    const fields = ofType.flatMap((body) => body.fields);
    return { schema, encoding: encodingOf(type, schema, fields, book.api.schemas) };
  };
  return {
    ...withChoicesOf(first.fields, first.description, book.translate),
    required,
    content: Object.fromEntries([...types].map((type) => [type, toMediaType(type)])),
  };
}
