import type { DocumentDescription } from '../../model/api-documents';
import type { JsonSchema } from '../../schema/schema';
import type { FormatSchemas, SchemaContext } from '../format-schemas';
import {
  anyOf,
  BOOLEAN,
  constant,
  COUNT,
  listOf,
  Members,
  NUMBER,
  object,
  STRING,
} from '../shared/schemas/building';

const LINK = object({ rel: listOf(STRING), href: STRING }, { title: STRING, type: STRING });
const SELF = object({ rel: { ...listOf(STRING), contains: constant('self') } });

const VALUE = { type: ['string', 'number'] };
const FIELD = object(
  { name: STRING, type: STRING },
  {
    title: STRING,
    value: anyOf([VALUE, listOf(object({ value: VALUE }, { title: STRING, selected: BOOLEAN }))]),
    checked: BOOLEAN,
    required: BOOLEAN,
    readOnly: BOOLEAN,
    min: NUMBER,
    max: NUMBER,
    step: NUMBER,
    minLength: COUNT,
    maxLength: COUNT,
    pattern: STRING,
  },
);

const ACTION = object(
  { name: STRING, method: STRING, href: STRING, fields: listOf(FIELD) },
  { title: STRING, type: STRING },
);

export const sirenSchemas: FormatSchemas = {
  name: 'Siren',
  document: entity,
  pathOf: (key) => ['properties', key],
};

function entity(document: DocumentDescription, context: SchemaContext): JsonSchema {
  const { type, state, hasSelf, relations, members } = document;
  const embedded = [...relations.flatMap(({ embed }) => embed ?? []), ...(members ? [members] : [])];
  const subEntities = embedded.map(({ document: name }) =>
    context.define(`${name}.${context.format}`, () => entity(context.document(name), context)),
  );
  const links = listOf(context.define('Siren.Link', () => LINK));
  const all = new Members()
    .add('class', listOf(type === undefined ? STRING : constant(type)), type !== undefined)
    .add('rel', listOf(STRING))
    .add('title', STRING)
    .add('properties', Members.of(state).toSchema(document), true);
  if (subEntities.length) all.add('entities', listOf(anyOf(subEntities)), members !== undefined);
  return all
    .add('actions', listOf(context.define('Siren.Action', () => ACTION)))
    .add(
      'links',
      hasSelf ? { ...links, contains: context.define('Siren.SelfLink', () => SELF) } : links,
      true,
    )
    .toSchema();
}
