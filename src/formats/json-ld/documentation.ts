import type { ApiDescription, RelDescription, TypeDescription } from '../../model/api';
import type { OperationDescription } from '../../model/api-operations';
import { phrase, UNTRANSLATED } from '../../words/phrase';
import { collectionsOf, ENTRYPOINT, memberAssertion, RDF_TYPE, type Collection } from './entrypoint';
import { toClass, toSupportedProperty } from './operations';
import type { Node, Vocabulary } from './vocabulary';

const NOTHING = 'http://www.w3.org/2002/07/owl#Nothing';

/** The members of problem details, with the meanings that Hydra gives them. */
const ERROR_TERMS = {
  type: { '@id': RDF_TYPE, '@type': '@id' },
  title: 'rdfs:label',
  detail: 'rdfs:comment',
  status: 'hydra:statusCode',
  instance: { '@id': 'rdfs:seeAlso', '@type': '@id' },
};

export function toDocumentation(api: ApiDescription, vocabulary: Vocabulary): Node {
  const classes = new Classes(api, vocabulary);
  const collections = collectionsOf(api);
  return {
    '@context': vocabulary.inlineContext(ERROR_TERMS),
    '@id': api.href,
    '@type': 'hydra:ApiDocumentation',
    'hydra:title': api.title,
    'hydra:description': api.description,
    'hydra:entrypoint': { '@id': api.entrypoint },
    'hydra:supportedClass': [
      classes.entrypoint(collections.filter(({ isNested }) => !isNested)),
      // Clients take every property of the entry point for a collection, so its other links are left out.
      ...api.types.filter(({ type }) => type !== ENTRYPOINT).map((type) => classes.type(type)),
      ...collections.map((collection) => classes.collection(collection)),
    ],
  };
}

class Classes {
  readonly #byOwner = new Map<string, OperationDescription[]>();
  readonly #nested: ReadonlyMap<string | undefined, Collection>;

  constructor(
    api: ApiDescription,
    private readonly vocabulary: Vocabulary,
  ) {
    // Clients tell a class's operations apart by method, and would take a PATCH for a second way to edit.
    for (const operation of (api.operations ?? []).filter(({ isVariant }) => !isVariant)) {
      if (!this.#byOwner.get(operation.owner)?.push(operation)) {
        this.#byOwner.set(operation.owner, [operation]);
      }
    }
    this.#nested = new Map(collectionsOf(api).flatMap((one) => (one.isNested ? [[one.type, one]] : [])));
  }

  entrypoint(collections: readonly Collection[]): Node {
    const links = collections.map((collection) => this.#collectionLink(collection, collection));
    return this.#class(ENTRYPOINT, links, [this.#get(ENTRYPOINT)]);
  }

  type({ type, name = type, description, properties, rels }: TypeDescription): Node {
    const state = properties.map((field) => ({
      ...toSupportedProperty(field, this.vocabulary),
      'hydra:title': field.name,
      'hydra:readable': true,
      'hydra:writable': !field.readOnly,
      // The older spelling, for clients that know only that one.
      'hydra:writeable': !field.readOnly,
    }));
    const links = rels.filter(({ rel }) => rel !== 'self').map((rel) => this.#rel(rel));
    const operations = this.#operationsOf(name, false);
    const read = operations.find(({ form }) => form === undefined);
    const onSelf = [read ? this.#operation(read) : this.#get(type), ...this.#submissions(operations)];
    return {
      ...this.#class(type, [...state, ...links, ...this.#targets(operations)], onSelf),
      'hydra:description': description,
    };
  }

  collection({ type, owner, memberType }: Collection): Node {
    const operations = this.#operationsOf(owner, true);
    const lists = operations.filter(({ form }) => form === undefined).map((list) => this.#operation(list));
    return {
      ...this.#class(type, this.#targets(operations), [...lists, ...this.#submissions(operations)]),
      'rdfs:subClassOf': { '@id': 'hydra:Collection' },
      'hydra:memberAssertion': memberAssertion(memberType, this.vocabulary),
    };
  }

  #operationsOf(owner: string, ofCollection: boolean): OperationDescription[] {
    return this.#byOwner.get(owner)?.filter((operation) => operation.ofCollection === ofCollection) ?? [];
  }

  #class(type: string, properties: Node[], operations: Node[]): Node {
    return {
      '@id': this.vocabulary.iriOf(type),
      '@type': 'hydra:Class',
      'hydra:title': type,
      'hydra:supportedProperty': properties,
      'hydra:supportedOperation': operations,
    };
  }

  /** A nested collection is found through the resource that it is in, as any other is through the entry point. */
  #rel(description: RelDescription): Node {
    const { rel, expandedRel, embeds, leadsTo } = description;
    const nested = this.#nested.get(leadsTo);
    if (nested && rel !== 'collection') return this.#collectionLink(description, nested);
    return this.#link(rel, expandedRel, embeds ?? leadsTo);
  }

  #collectionLink(
    { rel, expandedRel }: Pick<Collection, 'rel' | 'expandedRel'>,
    collection: Collection,
  ): Node {
    const operations = this.#operationsOf(collection.owner, true);
    const lists = operations
      .filter(({ form }) => form === undefined)
      .map((list) => this.#operation(list, 'hydra:Collection'));
    return this.#link(rel, expandedRel, collection.memberType, [...lists, ...this.#submissions(operations)]);
  }

  /** A form aimed elsewhere is an operation on the link that leads there. */
  #targets(operations: readonly OperationDescription[]): Node[] {
    return operations.flatMap((operation) => {
      const { form, onSelf } = operation;
      return form === undefined || onSelf
        ? []
        : [this.#link(form, form, undefined, [this.#operation(operation)])];
    });
  }

  #submissions(operations: readonly OperationDescription[]): Node[] {
    return operations
      .filter(({ onSelf, method }) => onSelf && method !== 'GET')
      .map((one) => this.#operation(one));
  }

  #link(title: string, rel: string, range: string | undefined, operations?: Node[]): Node {
    return {
      '@type': 'hydra:SupportedProperty',
      'hydra:title': title,
      'hydra:readable': true,
      'hydra:writable': false,
      'hydra:property': {
        '@id': this.vocabulary.iriOf(rel),
        '@type': 'hydra:Link',
        'rdfs:range': range && { '@id': this.vocabulary.iriOf(range) },
        'hydra:supportedOperation': operations,
      },
    };
  }

  /** The GET operation of a type that has no route, so that the description lists no operations for it. */
  #get(type: string): Node {
    return this.#node(
      'GET',
      phrase('Read the {type}', { type }).in(this.vocabulary.context.translate ?? UNTRANSLATED),
      type,
    );
  }

  #operation(operation: OperationDescription, returns = operation.returns): Node {
    const { method, summary, parameters, body, responses, form } = operation;
    const inQuery = parameters.filter((parameter) => parameter.in === 'query').map(({ field }) => field);
    const fields = body?.fields ?? (form === undefined ? [] : inQuery);
    const contentType = body?.contentTypes[0] ?? 'application/json';
    return {
      ...this.#node(method, summary, responses[0]?.hasContent ? returns : NOTHING),
      'hydra:expects': fields.length ? toClass(fields, this.vocabulary) : undefined,
      'hydra:expectsHeader':
        contentType === 'application/json'
          ? undefined
          : { 'hydra:headerName': 'Content-Type', 'hydra:possibleValue': contentType },
      'hydra:possibleStatus': responses.map(({ status, description }) => ({
        '@type': 'hydra:Status',
        'hydra:statusCode': status,
        'hydra:title': description,
      })),
    };
  }

  /** api-doc-parser throws on an operation with no title. */
  #node(method: string, title: string, returns: string | undefined): Node {
    return {
      '@type': 'hydra:Operation',
      'hydra:method': method,
      'hydra:title': title,
      'hydra:returns': returns && { '@id': this.vocabulary.iriOf(returns) },
    };
  }
}
