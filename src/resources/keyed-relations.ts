import { bindingOf, type RouteBinding } from '../urls/route-binding';
import { isList, put, throughToJson, type Members } from '../values/json';
import { memoByObject } from '../values/memo';
import { showsAny, type ProtectedField } from './access';
import type { CompiledDefinition, Embed } from './compiled-definition';
import { propertyIn, type RowContext } from './rows';

/**
 * A relation whose related ids are in the row. An embed declares one with `key`. A link implies one if it is made
 * from the `self` route of an embedded definition, as `author: person.with({ id: 'authorId' })` is.
 */
export interface KeyedRelation {
  readonly rel: string;
  readonly related: CompiledDefinition;
  /** The row's property that holds the key. */
  readonly property: string;
  readonly isImplied: boolean;
  /** `undefined` where nothing says. */
  readonly many: boolean | undefined;
  /** The parameter of the related `self` that a key fills. Without one, a link does not tell the key. */
  readonly parameter: string | undefined;
  /**
   * What identifies a related resource: the key, where that is the `id` of its state, or its address, where its state
   * has no `id`. `undefined` where only the related row can tell.
   */
  readonly identifiedBy: 'key' | 'address' | undefined;
  /** The related resource's href, for one key. */
  hrefOf(row: RowContext, key: unknown): string | undefined;
  isHiddenBy(hidden: readonly ProtectedField[] | undefined): boolean;
}

/** Calls the functions that give embedded definitions, so it must wait for a request. */
export const keyedRelationsOf = memoByObject((definition: CompiledDefinition): readonly KeyedRelation[] => [
  ...definition.embeds.flatMap((embed) => declaredBy(embed) ?? []),
  ...Object.entries(definition.spec.links ?? {}).flatMap(
    ([rel, link]) => impliedBy(rel, bindingOf(link), definition) ?? [],
  ),
]);

function declaredBy({ rel, relation, rowName, many, view }: Embed): KeyedRelation | undefined {
  if (relation?.kind !== 'key') return undefined;
  const { property, relatedProperty } = relation;
  const related = view.definition;
  const { self } = related.routes;
  const parameter = self?.pattern.parameters[self.properties.indexOf(relatedProperty)]?.name;
  return {
    rel,
    related,
    property,
    isImplied: false,
    many,
    parameter,
    identifiedBy: identifiedBy(related, relatedProperty, parameter !== undefined),
    hrefOf: (row, key) => (parameter === undefined ? undefined : write(self, relation.pathOf(row, key))),
    isHiddenBy: (hidden) => hidden !== undefined && showsAny(hidden, [rowName, ...relation.shownProperties]),
  };
}

function impliedBy(
  rel: string,
  link: RouteBinding | undefined,
  { embeds }: CompiledDefinition,
): KeyedRelation | undefined {
  const own = embeds.find((embed) => embed.rel === rel);
  const property = link?.properties.at(-1);
  if (!link || property === undefined || rel === 'self' || own?.relation || own?.many) return undefined;
  const related = (own ? [own] : embeds)
    .map(({ view }) => view.definition)
    .find(({ routes }) => routes.self?.pattern.outline === link.pattern.outline);
  const self = related?.routes.self;
  if (!related || !self) return undefined;
  const { parameters } = link.pattern;
  return {
    rel,
    related,
    property,
    isImplied: true,
    many: false,
    parameter: self.pattern.parameters.at(-1)?.name,
    identifiedBy: identifiedBy(related, self.properties.at(-1), true),
    hrefOf(row, key) {
      const values: Members = {};
      for (const { name } of parameters) {
        put(values, name, name === parameters.at(-1)?.name ? key : propertyIn(row, link.propertyOf(name)));
      }
      return write(link, values);
    },
    isHiddenBy: (hidden) => hidden !== undefined && showsAny(hidden, [own?.rowName, ...link.properties]),
  };
}

function identifiedBy(
  { main: { fields } }: CompiledDefinition,
  property: string | undefined,
  hasAddress: boolean,
): KeyedRelation['identifiedBy'] {
  if (property !== undefined && fields.keyFor(property) === 'id') return 'key';
  const lacksId = fields.declared ? fields.declared.every(({ key }) => key !== 'id') : fields.isOmitted('id');
  return lacksId && hasAddress ? 'address' : undefined;
}

/** `undefined` for values that no path can hold, such as a missing one, or `..` from a client. */
function write(route: RouteBinding | undefined, values: Members): string | undefined {
  try {
    return route?.pattern.write(values);
  } catch {
    return undefined;
  }
}

/** A key as text, so that 7, 7n and "7" are the same. `undefined` for anything that is no key, such as a row. */
export function keyText(key: unknown): string | undefined {
  const value = throughToJson(key);
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;
}

/** The keys in a value that is one key, a list of keys, or empty. */
export function keysIn(value: unknown): readonly unknown[] {
  if (isList(value)) return value.filter((key) => key !== null && key !== undefined);
  return value === null || value === undefined || value === '' ? [] : [value];
}
