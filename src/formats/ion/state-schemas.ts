import { isDeepStrictEqual } from 'node:util';
import { componentName } from '../../schema/components/reference';
import type { JsonSchema } from '../../schema/schema';
import { mapSubschemas } from '../../schema/shape/subschemas';
import { isList, isRecord, ownMember } from '../../values/json';
import type { SchemaContext } from '../format-schemas';
import { searchFor } from '../shared/schemas/search';
import { escapeValue, reservedIn } from './state';

const { escape } = reservedIn(false, false);

/** JSON Schema keywords about the names of members. They are dropped, since escaping changes those names. */
const ABOUT_NAMES = ['propertyNames', 'patternProperties', 'dependentRequired', 'dependentSchemas'];
const VALUES = ['const', 'enum', 'examples'];

const namesIn = ({ properties, required }: JsonSchema) => [
  ...Object.keys(isRecord(properties) ? properties : {}),
  ...(isList(required) ? required.map(String) : []),
];

const isAffected = searchFor(
  (schema) =>
    namesIn(schema).some((name) => escape(name) !== name) ||
    ABOUT_NAMES.some((keyword) => keyword in schema) ||
    VALUES.some((keyword) => !isDeepStrictEqual(escapeValue(schema[keyword]), schema[keyword])),
);

/** The schema of a value whose `href` and `value` members have been escaped, at any depth. */
export function escapeSchema(schema: JsonSchema, context: SchemaContext): JsonSchema {
  const { api } = context;
  if (!isAffected(schema, api)) return schema;
  const mapped = mapSubschemas(schema, (inner) => escapeSchema(inner, context));
  const { properties, required, patternProperties } = mapped;
  const escaped = Object.fromEntries(
    Object.entries(mapped)
      .filter(([keyword]) => !ABOUT_NAMES.includes(keyword))
      .map(([keyword, value]) => [keyword, VALUES.includes(keyword) ? escapeValue(value) : value]),
  );
  if (patternProperties !== undefined) escaped.additionalProperties = true;
  if (isList(required)) escaped.required = required.map((name) => escape(String(name)));
  if (isRecord(properties)) {
    escaped.properties = Object.fromEntries(
      Object.entries(properties).map(([name, inner]) => [escape(name), inner]),
    );
  }
  const name = componentName(schema);
  if (name === undefined) return escaped;
  const target = () => escapeSchema(ownMember(api.schemas, name) ?? {}, context);
  return { ...escaped, ...context.define(`${name}.IonValue`, target) };
}
