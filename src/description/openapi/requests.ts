import { anyOf } from '../../formats/shared/schemas/building';
import type { ParameterDescription } from '../../model/api-operations';
import type { Field } from '../../schema/fields/fields';
import type { Translate } from '../../words/phrase';
import { isSameParameter } from '../parameters';
import { withChoicesOf } from './choices';
import type { Route } from './routes';

export function toParameters({ main, operations, variables }: Route, translate: Translate): object[] {
  const inPath = main.parameters.filter((parameter) => parameter.in === 'path');
  const others = operations.flatMap(({ parameters }) =>
    parameters.filter((parameter) => parameter.in !== 'path'),
  );
  const isAlwaysRequired = (parameter: ParameterDescription) =>
    operations.every(({ parameters }) =>
      parameters.some((one) => isSameParameter(one, parameter) && one.field.required),
    );
  return [
    ...inPath.map((parameter, index) => toParameter(parameter, translate, true, variables[index])),
    ...others
      .filter((parameter) => parameter === others.find((one) => isSameParameter(one, parameter)))
      .map((parameter) => toParameter(parameter, translate, isAlwaysRequired(parameter))),
  ];
}

function toParameter(
  { in: place, field, schema }: ParameterDescription,
  translate: Translate,
  required: boolean,
  name = field.name,
) {
  return {
    name,
    in: place,
    ...withChoicesOf([field], field.description ?? field.label, translate),
    required: required || undefined,
    ...(place === 'query' && field.type === 'object' && { style: 'deepObject', explode: true }),
    schema,
  };
}

/**
 * The schema stands in the body itself, with no name: openapi-typescript makes a named schema's properties
 * required wherever they have a default.
 */
export function toRequestBody({ operations }: Route, translate: Translate): object | undefined {
  const bodies = operations.flatMap(({ body }) => body ?? []);
  if (!bodies.length) return undefined;
  const types = new Set(bodies.flatMap(({ contentTypes }) => contentTypes));
  const schemaOf = (type: string) =>
    anyOf(bodies.filter(({ contentTypes }) => contentTypes.includes(type)).map(({ schema }) => schema));
  return {
    ...withChoicesOf(bodies[0]?.fields ?? [], bodies[0]?.description, translate),
    required: operations.every(({ body }) => body?.required),
    content: Object.fromEntries(
      [...types].map((type) => [
        type,
        { schema: schemaOf(type), encoding: encodingOf(type, bodies[0]?.fields) },
      ]),
    ),
  };
}

/** The types that each file may have. */
function encodingOf(type: string, fields: readonly Field[] = []): object | undefined {
  const files = fields.flatMap(({ name, file }) =>
    file?.mediaTypes ? [[name, { contentType: file.mediaTypes.join(', ') }] as const] : [],
  );
  return type.startsWith('multipart/') && files.length ? Object.fromEntries(files) : undefined;
}
