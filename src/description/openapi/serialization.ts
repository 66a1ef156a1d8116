import { mayBe, variantsOf, type NamedSchemas } from '../../schema/components/reference';
import type { Field } from '../../schema/fields/fields';
import type { JsonSchema } from '../../schema/schema';
import { isRecord, toList } from '../../values/json';

/** `age[gte]=3`. Clients write a number or a list in this style as they do in the default one. */
const BRACKETED = { style: 'deepObject', explode: true };
/** `tags=red&tags=blue`. */
const REPEATED = { style: 'form', explode: true };

/**
 * How a client is to write a query parameter. In the default style, `{ gte: 3 }` would lose the parameter's name
 * and arrive as `gte=3`.
 */
export function queryStyleOf(schema: JsonSchema, named: NamedSchemas): object | undefined {
  return mayBe('object', schema, named) ? BRACKETED : undefined;
}

/** The `encoding` of a form-encoded or multipart body: how to write each list, and the types that each file may have. */
export function encodingOf(
  mediaType: string,
  schema: JsonSchema,
  fields: readonly Field[],
  named: NamedSchemas,
): object | undefined {
  const isMultipart = /^multipart\//i.test(mediaType);
  if (!isMultipart && !/^application\/x-www-form-urlencoded/i.test(mediaType)) return undefined;
  const properties = variantsOf(schema, named).flatMap(({ properties }) =>
    isRecord(properties) ? Object.entries(properties) : [],
  );
  const encodings = new Map<string, object>();
  for (const [name, property] of properties) {
    if (!mustRepeat(property, isMultipart, named)) continue;
    const mayBeObject = properties.some(([other, one]) => other === name && mayBe('object', one, named));
    encodings.set(name, mayBeObject ? BRACKETED : REPEATED);
  }
  for (const { name, file } of isMultipart ? fields : []) {
    if (file?.mediaTypes) encodings.set(name, { contentType: file.mediaTypes.join(', ') });
    else if (file) encodings.delete(name);
  }
  return encodings.size ? Object.fromEntries(encodings) : undefined;
}

/**
 * Whether a field may be a list that has to be sent as one value for each item. Unless `encoding` says so,
 * swagger-client joins the items with commas, which cannot be told from text that has a comma. It sends a list of
 * objects or of lists as JSON, and that is read as it is. So is a multipart part of numbers with commas between them.
 */
function mustRepeat(schema: unknown, isMultipart: boolean, named: NamedSchemas): boolean {
  if (!mayBe('array', schema, named)) return false;
  const itemTypes = variantsOf(schema, named)
    .flatMap(({ items, prefixItems }) => [items, prefixItems].flat())
    .flatMap((item) => variantsOf(item, named))
    .flatMap(({ type }) => toList(type ?? []));
  const readable: unknown[] = ['object', 'array', ...(isMultipart ? ['integer', 'number'] : [])];
  return !itemTypes.length || !itemTypes.every((type) => readable.includes(type));
}
