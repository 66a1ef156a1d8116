import type { ApiDescription, CollectionDescription } from '../../model/api';
import { splitUrl } from '../../urls/query';
import { toList } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { literal } from '../shared/schemas/building';
import type { Node, Vocabulary } from './vocabulary';

export const ENTRYPOINT = 'Entrypoint';
export const RDF_TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

export interface Collection extends CollectionDescription {
  /** The `name` of its members' type. */
  readonly owner: string;
  readonly memberType: string;
  /** Whether it is in another resource, and so has no one href that the entry point could link to. */
  readonly isNested: boolean;
  /** Matches the path of each of its pages. */
  readonly paths: RegExp;
}

const pathOf = (href: string) => splitUrl(href).path.replace(/\/$/, '');

export const collectionsOf = memoByObject(
  ({ types, operations = [] }: ApiDescription): readonly Collection[] => {
    const lists = new Map<string, string[]>();
    for (const { owner, ofCollection, form, href } of operations) {
      if (ofCollection && form === undefined && href) lists.set(owner, [...(lists.get(owner) ?? []), href]);
    }
    return types.flatMap(({ type, name = type, collection }) => {
      if (!collection) return [];
      const hrefs = collection.href.includes('{') ? (lists.get(name) ?? []) : [collection.href];
      const href = hrefs.find((one) => !one.includes('{'));
      const patterns = hrefs.map((one) =>
        pathOf(one)
          .split(/\{[^}]*\}/)
          .map(literal)
          .join('[^/]+'),
      );
      const paths = new RegExp(`^(?:${patterns.join('|')})$`);
      return {
        ...collection,
        href: href ?? collection.href,
        owner: name,
        memberType: type,
        isNested: !href,
        paths,
      };
    });
  },
);

interface DocumentedRoot {
  readonly types: string | readonly string[];
  readonly members: readonly (readonly [key: string, value: object])[];
}

/** Hydra clients find operations through a node's types, so a root node gets the documented ones too. */
export function documentedRoot(
  id: string | undefined,
  stated: string | readonly string[],
  vocabulary: Vocabulary,
): DocumentedRoot {
  const { api } = vocabulary.context;
  if (!api || id === undefined) return { types: stated, members: [] };
  const path = pathOf(id);
  const types = toList(stated);
  const collection =
    types.includes('hydra:Collection') && collectionsOf(api).find(({ paths }) => paths.test(path));
  if (collection) return { types: [...new Set([...types, vocabulary.term(collection.type)])], members: [] };
  if (path !== pathOf(api.entrypoint)) return { types: stated, members: [] };
  const collections = collectionsOf(api).filter(({ isNested }) => !isNested);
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

export function memberAssertion(type: string, vocabulary: Vocabulary): Node {
  return { 'hydra:property': { '@id': RDF_TYPE }, 'hydra:object': { '@id': vocabulary.iriOf(type) } };
}
