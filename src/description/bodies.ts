import type { BodyDescription } from '../model/api-operations';
import { bodyTypeOf } from '../model/forms';
import { isQueryMethod } from '../model/resource';
import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Operation } from '../resources/operations';
import { partsOf } from '../schema/components/components';
import type { Field } from '../schema/fields/fields';
import type { JsonSchema } from '../schema/schema';
import { jsonSchemaOf } from '../schema/shape/json-schema';
import { keyword, propertyNames, requiredNames, typesOf, unionOf } from '../schema/shape/parts';
import { phrase } from '../words/phrase';
import type { DescriptionContext } from './context';
import { fieldsOfForm, isProtected } from './forms';

export const JSON_TYPE = 'application/json';
export const MERGE_PATCH = 'application/merge-patch+json';

/** `hint` names the parts of the schema that need a name and have none. */
export function describeBody(
  definition: CompiledDefinition,
  { method, form }: Operation,
  hint: string,
  { components, translate }: DescriptionContext,
): BodyDescription | undefined {
  if (!form || isQueryMethod(method)) return undefined;
  const { schema, contentType } = form.spec;
  const { fields, flatFields } = fieldsOfForm(definition, form, translate);
  const root = schema ? jsonSchemaOf(schema) : {};
  const needsBody = fields.some(({ required }) => required) || refusesEmptyObject(root);
  // An empty schema on a DELETE is there to refuse a body, and many clients cannot send one.
  if (!fields.length && !needsBody && (method === 'DELETE' || (!schema && !contentType))) return undefined;
  const isPatch = method === 'PATCH';
  const main = bodyTypeOf(form.spec);
  const isMergePatch = isPatch && main === JSON_TYPE;
  const note = phrase('Send only what changes, as a JSON merge patch. A null removes a member.');
  const isOptional = (name: string) => isProtected(definition, name);
  return {
    contentTypes: isMergePatch ? [main, MERGE_PATCH] : [main],
    description: isMergePatch ? note.in(translate) : undefined,
    required: isPatch || needsBody,
    schema: components.copy(root, { root, use: isPatch ? 'Patch' : 'Input', isOptional }, hint),
    fields: isPatch ? fields.map(inPatch) : fields,
    flatFields: isPatch ? flatFields.map(inPatch) : flatFields,
  };
}

/**
 * A missing body is read as `{}`. Whether a schema refuses that for a reason that no single field shows: it is of
 * another type, such as a list, it needs some member or other, or it is a union, whose branches need different ones.
 */
function refusesEmptyObject(root: JsonSchema): boolean {
  const parts = partsOf(root).of([root]);
  const types = typesOf(parts);
  const named = propertyNames(parts);
  return (
    (types.length > 0 && !types.includes('object')) ||
    keyword(parts, 'minProperties').some(Boolean) ||
    requiredNames(parts).some((name) => !named.includes(String(name))) ||
    parts.some(unionOf)
  );
}

/** A patch may leave out any field but a required secret or file, for which no stored value stands in. */
function inPatch(field: Field): Field {
  const fields = field.fields?.map(inPatch);
  const isNeverShown = field.secret === true || field.file !== undefined;
  const holdsOne = !field.nullable && fields?.some(({ required }) => required) === true;
  const required = field.required === true && field.default === undefined && (isNeverShown || holdsOne);
  return { ...field, required, default: undefined, ...(fields && { fields }) };
}
