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
  oneOrList,
  STRING,
  titled,
} from '../shared/schemas/building';
import { RESERVED } from './state';

const LINK = object(
  { href: STRING },
  {
    templated: BOOLEAN,
    title: STRING,
    name: STRING,
    type: STRING,
    profile: STRING,
    hreflang: STRING,
    deprecation: STRING,
  },
);

const OPTIONS = object(
  {},
  {
    inline: listOf(anyOf([STRING, object({ prompt: STRING, value: STRING })])),
    link: object({ href: STRING }, { templated: BOOLEAN, type: STRING }),
    valueField: STRING,
    promptField: STRING,
    selectedValues: listOf(STRING),
    minItems: COUNT,
    maxItems: COUNT,
  },
);

const PROPERTY = object(
  { name: STRING },
  {
    prompt: STRING,
    type: STRING,
    value: STRING,
    required: BOOLEAN,
    readOnly: BOOLEAN,
    placeholder: STRING,
    min: NUMBER,
    max: NUMBER,
    step: NUMBER,
    minLength: COUNT,
    maxLength: COUNT,
    regex: STRING,
    options: OPTIONS,
  },
);

const pathOf = (key: string) => [RESERVED.escape(key)];

export const halSchemas: FormatSchemas = {
  name: 'Hal',
  document: (document, context) => halMembers(document, context, halSchemas).toSchema(document),
  pathOf,
};

export const halFormsSchemas: FormatSchemas = {
  name: 'HalForms',
  document(document, context) {
    const templates = new Members();
    for (const { name, method, title } of document.forms) {
      templates.add(name, titled(template(method, context), title));
    }
    return halMembers(document, context, halFormsSchemas).nest('_templates', templates).toSchema(document);
  },
  pathOf,
};

function halMembers(document: DocumentDescription, context: SchemaContext, format: FormatSchemas): Members {
  const { state, relations, members, hasSelf } = document;
  const link = context.define('Hal.Link', () => ({ ...LINK, examples: [{ href: '/path' }] }));
  const resource = (name: string) =>
    context.define(`${name}.${context.format}`, () => format.document(context.document(name), context));

  const links = new Members().add('self', link, hasSelf);
  const embedded = new Members();
  for (const { rel, title, link: linked, embed } of relations) {
    if (linked) links.add(rel, titled(oneOrList(linked.isList, link), title), linked.required);
    if (embed) embedded.add(rel, oneOrList(embed.isList, resource(embed.document)));
  }
  // Any response may gain CURIEs, for the rels of what it embeds too.
  links.add('curies', listOf(link));
  if (members?.rel !== undefined) embedded.add(members.rel, listOf(resource(members.document)), true);

  const all = Members.of(state.map((property) => ({ ...property, key: RESERVED.escape(property.key) })));
  all.nest('_links', links).nest('_embedded', embedded);
  if (members && members.rel === undefined) {
    // The handler chooses the rel, and `item` is the default. Under `properties`, it would be an optional member
    // beside an index signature in a generated TypeScript client, which does not compile.
    const list = listOf(resource(members.document));
    all.add('_embedded', {
      type: 'object',
      patternProperties: { '^item$': list },
      additionalProperties: list,
    });
  }
  return all;
}

function template(method: string, context: SchemaContext): JsonSchema {
  return context.define(`HalForms.Template.${method}`, () =>
    object(
      {
        method: constant(method),
        target: STRING,
        properties: listOf(context.define('HalForms.Property', () => PROPERTY)),
      },
      { title: STRING, contentType: STRING },
    ),
  );
}
