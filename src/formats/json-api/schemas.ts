import type { DocumentDescription } from '../../model/api-documents';
import type { JsonSchema } from '../../schema/schema';
import type { FormatSchemas, SchemaContext } from '../format-schemas';
import {
  ANY_OBJECT,
  anyOf,
  BOOLEAN,
  constant,
  listOf,
  Members,
  object,
  oneOrList,
  STRING,
  titled,
} from '../shared/schemas/building';
import { possibleNames, type Presence } from '../shared/schemas/controls';
import { isAttributeName, isMetaName, toMemberName } from './names';

const VERSION = object({ version: STRING });
const PAGES = { first: STRING, prev: STRING, next: STRING, last: STRING };

const IDENTIFIER = object({ type: STRING, id: STRING });

const RELATIONSHIP = object(
  {},
  {
    links: object({ related: STRING }),
    data: anyOf([IDENTIFIER, listOf(IDENTIFIER), { type: 'null' }]),
    meta: object(
      { rel: STRING },
      { links: listOf(object({ href: STRING }, { templated: BOOLEAN, title: STRING })) },
    ),
  },
);

const ERROR = object(
  { status: STRING, title: STRING },
  {
    detail: STRING,
    code: STRING,
    links: object({ about: STRING }),
    source: object({}, { pointer: STRING, parameter: STRING }),
    meta: ANY_OBJECT,
  },
);

export const jsonApiSchemas: FormatSchemas = {
  name: 'JsonApi',
  document(document, context) {
    const { name, hasSelf, state, members } = document;
    const all = new Members().add('jsonapi', VERSION, true);
    const links = new Members().add('self', STRING, hasSelf);
    for (const [rel, schema] of Object.entries(members ? PAGES : {})) links.add(rel, schema);
    all.add('links', links.toSchema(), true);
    if (members) {
      const meta = Members.of(state.filter(({ key }) => isMetaName(key)));
      all.add('meta', meta.add('links', ANY_OBJECT).toSchema(document), meta.hasRequired);
    }
    const data = resource(members?.document ?? name, context);
    all.add('data', members ? listOf(data) : data, true);
    const { relations } = members ? context.document(members.document) : document;
    if (relations.some(({ embed }) => embed)) all.add('included', listOf(included(context)));
    return all.toSchema();
  },
  problem: () => object({ jsonapi: VERSION, errors: listOf(ERROR) }),
  pathOf: (key) => (isAttributeName(key) ? ['data', 'attributes', key] : ['data', 'meta', 'state', key]),
};

/** With the protocol, requests are described too. */
export const protocolSchemas: FormatSchemas = {
  ...jsonApiSchemas,
  request(state, { owner, method, onSelf, ofCollection }, context) {
    const document = context.api.documents.find(({ name }) => name === owner);
    const isAboutOwner = onSelf && ofCollection === (method === 'POST');
    const relationships = new Members();
    for (const { rel, embed } of document?.relations ?? []) {
      if (!embed) continue;
      const { type } = context.document(embed.document);
      const one = object({ type: typeSchema(type), id: STRING });
      const data = oneOrList(embed.isList, anyOf([one, { type: 'null' }]), listOf(one));
      relationships.add(toMemberName(rel), object({ data }));
    }
    const data = new Members()
      .add('type', typeSchema(isAboutOwner ? document?.type : undefined), true)
      .add('attributes', state, method !== 'PATCH')
      .nest('relationships', relationships);
    if (method !== 'POST') data.add('id', STRING, method === 'PATCH');
    return object({ data: data.toSchema() });
  },
};

const typeSchema = (type: string | undefined) => (type === undefined ? STRING : constant(toMemberName(type)));

/** One list for the whole API: a list for each type would grow with the square of a chain of embeds. */
function included(context: SchemaContext): JsonSchema {
  return context.define('JsonApi.Included', () => {
    const embeds = context.api.documents.flatMap(({ relations }) =>
      relations.flatMap(({ embed }) => embed ?? []),
    );
    return anyOf(embeds.map(({ document }) => resource(document, context)));
  });
}

function resource(name: string, context: SchemaContext): JsonSchema {
  return context.define(`${name}.JsonApiResource`, () => {
    const document = context.document(name);
    const { type, state, hasSelf } = document;
    return new Members()
      .add('type', typeSchema(type), true)
      .add('id', STRING, true)
      .add('attributes', Members.of(state.filter(({ key }) => isAttributeName(key))).toSchema(document), true)
      .nest('relationships', relationships(document, context))
      .add('links', object({ self: STRING }), hasSelf)
      .nest('meta', new Members().nest('state', Members.of(state.filter(({ key }) => !isAttributeName(key)))))
      .toSchema();
  });
}

function relationships({ state, isOpen, relations }: DocumentDescription, context: SchemaContext): Members {
  const presenceOf = (name: string): Presence => {
    const property = state.find(({ key }) => key === name);
    return !isAttributeName(name) || property?.required ? 'always' : property ? 'sometimes' : 'never';
  };
  const wanted = relations.map((relation) => [toMemberName(relation.rel), relation] as const);
  const members = new Members();
  for (const [{ title, link }, names] of possibleNames(wanted, presenceOf, (name) => `${name}-link`)) {
    const schema = titled(
      context.define('JsonApi.Relationship', () => RELATIONSHIP),
      title,
    );
    for (const name of names) members.add(name, schema, link?.required && !isOpen && names.length === 1);
  }
  return members;
}
