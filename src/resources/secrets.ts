import { shapeOf, type Shape } from '../schema/shape/shape';
import { isDictionary, isList, put, throughToJson, type Members } from '../values/json';
import { memoByObject, memoByText } from '../values/memo';
import { toCase } from './case';
import type { AnySpec } from './spec';

/** What a definition's schemas mark as secret. A definition that lists no `fields` sends none of it. */
export interface Secrets {
  /** Whether this property of a row is a secret. */
  has(property: string): boolean;
  /** The property's value without the secrets inside it. */
  strip(property: string, value: unknown): unknown;
}

/** `undefined` if neither the definition's schema nor a form's has a secret. */
export const secretsOf = memoByObject((spec: AnySpec): Secrets | undefined => {
  const forms = [...Object.values(spec.forms ?? {}), ...Object.values(spec.collection?.forms ?? {})];
  const fields = [spec, ...forms]
    .flatMap(({ schema }) => (schema ? [...shapeOf(schema).properties] : []))
    .filter(([, field]) => holdsSecret(field, new Set()));
  if (!fields.length) return undefined;
  // A schema may use the row's name for a field, or the state's.
  const shapesOf = memoByText((property) =>
    fields.flatMap(([name, field]) => (toCase(name, spec.case) === toCase(property, spec.case) ? field : [])),
  );
  return {
    has: (property) => shapesOf(property).some(({ secret }) => secret),
    strip: (property, value) =>
      typeof value === 'object' ? shapesOf(property).reduce(withoutSecrets, value) : value,
  };
});

function holdsSecret(shape: Shape | undefined, seen: Set<Shape>): boolean {
  if (!shape || seen.has(shape)) return false;
  seen.add(shape);
  // The empty name stands for the members of a map.
  const inner = [...shape.properties.values(), shape.member(''), shape.member(0), shape.items];
  return shape.secret || inner.some((one) => holdsSecret(one, seen));
}

function withoutSecrets(given: unknown, shape: Shape | undefined): unknown {
  if (!shape || typeof given !== 'object' || !(shape.types.length || shape.properties.size)) return given;
  const value = throughToJson(given);
  if (isList(value)) {
    return value.flatMap((item, index) =>
      shape.member(index)?.secret ? [] : [withoutSecrets(item, shape.member(index))],
    );
  }
  if (!isDictionary(value)) return given;
  const result: Members = {};
  for (const name of Object.keys(value)) {
    const member = shape.member(name);
    if (!member?.secret) put(result, name, withoutSecrets(value[name], member));
  }
  return result;
}
