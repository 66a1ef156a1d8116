import type { FullApiDescription } from '../../model/api';
import type { DocumentDescription, RelationDescription } from '../../model/api-documents';
import { mayBe } from '../../schema/components/reference';
import type { JsonSchema } from '../../schema/schema';
import { encodeHref, hasScheme } from '../../urls/encode';
import { isList, isRecord, toList } from '../../values/json';
import type { FormatSchemas, SchemaContext } from '../format-schemas';
import {
  ANY_OBJECT,
  anyOf,
  BOOLEAN,
  constant,
  COUNT,
  listOf,
  Members,
  object,
  oneOrList,
  STRING,
  titled,
} from '../shared/schemas/building';
import { isAlwaysLinked, isListOfTargets, lacksOrigin } from '../shared/schemas/controls';
import { searchFor } from '../shared/schemas/search';
import { PAGING_RELS } from './paging';
import type { Terms } from './terms';

/**
 * A reference allows no other members. An embed has an `@id` too, so an invalid embed would otherwise pass as a valid
 * reference.
 */
const REFERENCE = { ...object({ '@id': STRING }, { 'hydra:title': STRING }), additionalProperties: false };

const TEMPLATE = object(
  {
    '@type': constant('hydra:IriTemplate'),
    'hydra:template': STRING,
    'hydra:mapping': listOf(object({ variable: STRING, property: STRING, required: BOOLEAN })),
  },
  { 'hydra:title': STRING },
);

const OPERATION = object(
  { '@type': constant('hydra:Operation'), 'rdfs:label': STRING, 'hydra:method': STRING },
  { 'hydra:title': STRING, 'hydra:expects': ANY_OBJECT, 'hydra:expectsHeader': ANY_OBJECT },
);

const reference = (context: SchemaContext) => context.define('JsonLd.Reference', () => REFERENCE);
const template = (context: SchemaContext) => context.define('JsonLd.Template', () => TEMPLATE);
const operations = (context: SchemaContext) => listOf(context.define('JsonLd.Operation', () => OPERATION));

const target = (context: SchemaContext) =>
  context.define('JsonLd.Target', () =>
    object({ '@id': STRING, 'hydra:operation': operations(context) }, { 'hydra:search': template(context) }),
  );

const view = (context: SchemaContext) =>
  context.define('JsonLd.View', () => {
    const pages = [...PAGING_RELS.values()].map((key) => [key, reference(context)] as const);
    return object(
      { '@type': constant('hydra:PartialCollectionView') },
      { '@id': STRING, ...Object.fromEntries(pages) },
    );
  });

export class JsonLdSchemas implements FormatSchemas {
  readonly name = 'JsonLd';
  readonly #mayBeLiteral = searchFor((schema, api) => this.#mayBeDamaged(schema, api));

  constructor(private readonly terms: Terms) {}

  document({ name }: DocumentDescription, context: SchemaContext): JsonSchema {
    const inlineContext = anyOf([ANY_OBJECT, listOf(anyOf([ANY_OBJECT, STRING]))]);
    return { allOf: [object({ '@context': inlineContext }), this.#node(name, context)] };
  }

  pathOf(key: string): string[] {
    return [this.terms.stateKey(key).name];
  }

  #node(name: string, context: SchemaContext): JsonSchema {
    return context.define(`${name}.${context.format}Node`, () => {
      const document = context.document(name);
      const { type, state, hasSelf, forms, members } = document;
      const all = new Members()
        .add('@id', STRING, hasSelf)
        .add('@type', this.#types(document), type !== undefined || members !== undefined)
        .add('hydra:title', STRING);
      const keys = this.#controls(document, context, all);
      for (const { key, schema, required } of state) {
        const written = this.terms.stateKey(key).name;
        const controls = required ? [] : (keys.get(written)?.schemas ?? []);
        keys.set(written, { schemas: [this.#value(schema, context.api), ...controls], required });
      }
      for (const [key, { schemas, required }] of keys) all.add(key, anyOf(schemas), required);
      if (forms.length) all.add('hydra:operation', operations(context));
      all.add('hydra:search', oneOrList(undefined, template(context)));
      if (members) {
        all.add('hydra:totalItems', COUNT).add('hydra:view', view(context));
        all.add('hydra:member', listOf(this.#node(members.document, context)), true);
      }
      return all.toSchema(document);
    });
  }

  /** The documentation adds types to the entry point and to a collection. */
  #types({ type, members }: DocumentDescription): JsonSchema {
    const term = members ? 'hydra:Collection' : type !== undefined && this.#isTerm(type) ? type : undefined;
    if (term === undefined) return oneOrList(undefined, STRING);
    return oneOrList(undefined, constant(term), { ...listOf(STRING), contains: constant(term) });
  }

  #isTerm(name: string): boolean {
    return this.terms.isPlain(name) && !name.includes('/');
  }

  /**
   * The schemas of the links, embeds and operations by key. Keys that start with the vocabulary's IRI are left out,
   * since that depends on the request.
   */
  #controls(
    { isOpen, relations, forms, members }: DocumentDescription,
    context: SchemaContext,
    all: Members,
  ) {
    const keys = new Map<string, { schemas: JsonSchema[]; required: boolean }>();
    const add = (name: string, schema: JsonSchema, required: boolean) => {
      const isIri = hasScheme(name) && !name.startsWith('hydra:') && !this.terms.mapped.has(name);
      if (!isIri && !this.#isTerm(name)) return;
      const key = isIri ? encodeHref(name) : name;
      const others = keys.get(key)?.schemas;
      // Links, embeds and operations that have the same key are written as one list.
      const schemas = others ? [...others, schema, listOf(ANY_OBJECT)] : [schema];
      keys.set(key, { schemas, required: required && !others });
    };
    // Where the state's keys are not declared, one of them may take a control's name, so no control has a known key.
    if (isOpen) return keys;
    for (const relation of relations) {
      const { rel, expandedRel, title, link } = relation;
      const isHydras =
        (rel === 'search' && link?.templated !== false) || (members !== undefined && PAGING_RELS.has(rel));
      if (isHydras) continue;
      const schema = titled(this.#targets(relation, context), title);
      if (lacksOrigin(relation)) all.addEnding(expandedRel, schema);
      else add(expandedRel, schema, isAlwaysLinked(relation) && link?.templated === false);
    }
    for (const { name, title } of forms) add(name, titled(target(context), title), false);
    return keys;
  }

  #targets(relation: RelationDescription, context: SchemaContext): JsonSchema {
    const { link, embed } = relation;
    const one = anyOf([
      ...(link && link.templated !== true ? [reference(context)] : []),
      ...(link && link.templated !== false ? [template(context)] : []),
      ...(embed ? [this.#node(embed.document, context)] : []),
    ]);
    return oneOrList(isListOfTargets(relation), one);
  }

  #value(schema: JsonSchema, api: FullApiDescription): JsonSchema {
    if (!this.#mayBeLiteral(schema, api) || !Object.keys(schema).length) return schema;
    return { anyOf: [schema, object({ '@type': constant('@json'), '@value': schema })] };
  }

  /** Whether this part of a schema allows a value that JSON-LD expansion would change, such as a nested array. */
  #mayBeDamaged(schema: JsonSchema, api: FullApiDescription): boolean {
    const { properties, items = true, prefixItems, additionalProperties, patternProperties } = schema;
    const isDelegated = ['$ref', 'allOf', 'anyOf', 'oneOf'].some((keyword) => keyword in schema);
    const isOwnMatter = (type: 'array' | 'object') =>
      mayBe(type, schema, api.schemas) && (!isDelegated || toList(schema.type).includes(type));
    if (isRecord(properties) && Object.keys(properties).some((key) => !this.terms.isPlain(key))) return true;
    const isMap = !properties || additionalProperties !== undefined || patternProperties !== undefined;
    const elements = [items, ...(isList(prefixItems) ? prefixItems : [])];
    const mayNest = elements.some(
      (one) => one === true || mayBe('null', one, api.schemas) || mayBe('array', one, api.schemas),
    );
    return (isMap && isOwnMatter('object')) || (mayNest && isOwnMatter('array'));
  }
}
