import type {
  ApiDescription,
  CollectionDescription,
  FormDescription,
  TypeDescription,
} from '../../model/api';
import { splitUrl } from '../../urls/query';
import { toList } from '../../values/json';
import { toClass, toSupportedProperty } from './operations';
import type { Node, Vocabulary } from './vocabulary';

const ENTRYPOINT = 'Entrypoint';

/** The members of problem details, with the meanings that Hydra gives them. */
const ERROR_TERMS = {
  type: { '@id': 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type', '@type': '@id' },
  title: 'rdfs:label',
  detail: 'rdfs:comment',
  status: 'hydra:statusCode',
  instance: { '@id': 'rdfs:seeAlso', '@type': '@id' },
};

const collectionsOf = ({ types }: ApiDescription) =>
  types.flatMap(({ type, collection }) => (collection ? [{ ...collection, memberType: type }] : []));

interface DocumentedRoot {
  readonly types: string | readonly string[];
  readonly members: readonly (readonly [key: string, value: object])[];
}

/** Hydra clients find operations through a node's types, so a root node gets the documented ones too. */
export function documentedRoot(
  id: string | undefined,
  own: string | readonly string[],
  vocabulary: Vocabulary,
): DocumentedRoot {
  const { api } = vocabulary.context;
  if (!api || id === undefined) return { types: own, members: [] };
  const pathOf = (href: string) => splitUrl(href).path.replace(/\/$/, '');
  const types = toList(own);
  const collections = collectionsOf(api);
  const collection = collections.find(({ href }) => pathOf(href) === pathOf(id));
  if (collection && types.includes('hydra:Collection')) {
    return { types: [...new Set([...types, vocabulary.term(collection.type)])], members: [] };
  }
  if (pathOf(id) !== pathOf(api.entrypoint)) return { types: own, members: [] };
  const references = collections.map(({ href, type, memberType }) => ({
    '@id': href,
    '@type': ['hydra:Collection', vocabulary.term(type)],
    'hydra:memberAssertion': memberAssertion(memberType, vocabulary),
  }));
  return {
    types: [...new Set([ENTRYPOINT, ...types, 'hydra:Resource'])],
    members: [
      ['hydra:collection', references],
      ...collections.map(({ expandedRel, href }) => [vocabulary.term(expandedRel), { '@id': href }] as const),
    ],
  };
}

function memberAssertion(type: string, vocabulary: Vocabulary): Node {
  return {
    'hydra:property': { '@id': ERROR_TERMS.type['@id'] },
    'hydra:object': { '@id': vocabulary.iriOf(type) },
  };
}

export function toDocumentation(api: ApiDescription, vocabulary: Vocabulary): Node {
  const classes = new Classes(vocabulary);
  const collections = collectionsOf(api);
  return {
    '@context': vocabulary.inlineContext(ERROR_TERMS),
    '@id': api.href,
    '@type': 'hydra:ApiDocumentation',
    'hydra:title': api.title,
    'hydra:description': api.description,
    'hydra:entrypoint': { '@id': api.entrypoint },
    'hydra:supportedClass': [
      classes.entrypoint(collections),
      // Clients take every property of the entry point for a collection, so its other links are left out.
      ...api.types.filter(({ type }) => type !== ENTRYPOINT).map((type) => classes.type(type)),
      ...collections.map((collection) => classes.collection(collection)),
    ],
  };
}

type Collection = CollectionDescription & { readonly memberType: string };

class Classes {
  constructor(private readonly vocabulary: Vocabulary) {}

  entrypoint(collections: readonly Collection[]): Node {
    const links = collections.map((collection) =>
      this.#link(collection.rel, collection.expandedRel, collection.memberType, [
        this.#get('hydra:Collection', `List ${collection.rel}`),
        ...this.#operations(collection.forms, collection.memberType, true),
      ]),
    );
    return this.#class(ENTRYPOINT, links, [this.#get(ENTRYPOINT)]);
  }

  type({ type, description, properties, rels, forms }: TypeDescription): Node {
    const state = properties.map((field) => ({
      ...toSupportedProperty(field, this.vocabulary),
      'hydra:title': field.name,
      'hydra:readable': true,
      'hydra:writable': !field.readOnly,
      // The older spelling, for clients that know only that one.
      'hydra:writeable': !field.readOnly,
    }));
    const links = rels
      .filter(({ rel }) => rel !== 'self')
      .map(({ rel, expandedRel, embeds }) => this.#link(rel, expandedRel, embeds));
    // A form aimed elsewhere is an operation on the link that leads there.
    const targets = forms
      .filter((form) => !form.onSelf)
      .map((form) => this.#link(form.name, form.name, undefined, this.#operations([form], type, false)));
    const operations = [this.#get(type), ...this.#operations(forms, type, true)];
    return {
      ...this.#class(type, [...state, ...links, ...targets], operations),
      'hydra:description': description,
    };
  }

  collection({ type, memberType, forms }: Collection): Node {
    return {
      ...this.#class(type, [], [this.#get(type), ...this.#operations(forms, memberType, true)]),
      'rdfs:subClassOf': { '@id': 'hydra:Collection' },
      'hydra:memberAssertion': memberAssertion(memberType, this.vocabulary),
    };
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

  #get(returns: string, title = `Read the ${returns}`): Node {
    return this.#operation('GET', title, returns);
  }

  #operations(forms: readonly FormDescription[], returns: string, onSelf: boolean): Node[] {
    return forms
      .filter((form) => form.onSelf === onSelf && !(onSelf && form.method === 'GET'))
      .map(({ method, title, name, fields }) => ({
        ...this.#operation(method, title ?? name, method === 'DELETE' ? NOTHING : returns),
        'hydra:expects': fields.length ? toClass(fields, this.vocabulary) : undefined,
      }));
  }

  /** api-doc-parser throws on an operation with no title, and skips one that does not say what it returns. */
  #operation(method: string, title: string, returns: string): Node {
    return {
      '@type': 'hydra:Operation',
      'hydra:method': method,
      'hydra:title': title,
      'hydra:returns': { '@id': this.vocabulary.iriOf(returns) },
    };
  }
}

const NOTHING = 'http://www.w3.org/2002/07/owl#Nothing';
