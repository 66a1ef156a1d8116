import type { BodyDescription } from '../model/api-operations';
import { bodyTypeOf } from '../model/forms';
import { isQueryMethod } from '../model/resource';
import type { Operation } from '../resources/operations';
import type { Components } from '../schema/components/components';
import type { Field, Fields } from '../schema/fields/fields';
import { jsonSchemaOf } from '../schema/shape/json-schema';
import { phrase, type Translate } from '../words/phrase';

const JSON_TYPE = 'application/json';
const MERGE_PATCH = 'application/merge-patch+json';

/** `hint` names the parts of the schema that need a name and have none. */
export function describeBody(
  { method, form }: Operation,
  { fields, flatFields }: Fields,
  components: Components,
  hint: string,
  translate: Translate,
): BodyDescription | undefined {
  if (!form || isQueryMethod(method)) return undefined;
  const { schema, contentType } = form.spec;
  // An empty schema on a DELETE is there to refuse a body, and many clients cannot send one.
  if (!fields.length && (method === 'DELETE' || (!schema && !contentType))) return undefined;
  const root = schema ? jsonSchemaOf(schema) : {};
  const isPatch = method === 'PATCH';
  const main = bodyTypeOf(form.spec);
  const isMergePatch = isPatch && main === JSON_TYPE;
  const note = phrase('Send only what changes, as a JSON merge patch. A null removes a member.');
  return {
    contentTypes: isMergePatch ? [main, MERGE_PATCH] : [main],
    description: isMergePatch ? note.in(translate) : undefined,
    required: isPatch || fields.some(({ required }) => required),
    schema: components.copy(root, { root, use: isPatch ? 'Patch' : 'Input' }, hint),
    fields: isPatch ? fields.map(optional) : fields,
    flatFields: isPatch ? flatFields.map(optional) : flatFields,
  };
}

const optional = (field: Field): Field => ({ ...field, required: false, default: undefined });
