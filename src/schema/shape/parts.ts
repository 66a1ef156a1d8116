import { isDeepStrictEqual } from 'node:util';
import { isList, isRecord, jsonType, ownMember, toList, type Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { NATIVE } from './native';
import { References } from './references';
import type { JsonSchema } from '../schema';

/** Our keyword on the part that merges a union's branches, where two or more of them are not `null`. */
const UNION = 'x-merged-union';

/** Flattens `$ref`, `allOf` and unions into a list of plain schemas, or parts, that all apply to a value. */
export class Parts {
  readonly #references: References;
  readonly #unionParts = memoByObject((branches: readonly unknown[]) => this.#merge(branches));
  readonly #merging = new Set<unknown>();

  constructor(root: JsonSchema) {
    this.#references = new References(root);
  }

  of(nodes: readonly unknown[]): JsonSchema[] {
    const parts = new Set<JsonSchema>();
    const visit = (node: unknown): void => {
      if (!isRecord(node) || parts.has(node)) return;
      parts.add(node);
      this.#references.targetsOf(node).forEach(visit);
      if (isList(node.allOf)) node.allOf.forEach(visit);
      for (const branches of [node.anyOf, node.oneOf]) {
        if (isList(branches) && !this.#merging.has(branches)) this.#unionParts(branches).forEach(visit);
      }
    };
    nodes.forEach(visit);
    return [...parts];
  }

  /** Whether the schemas let `null` through. `undefined` when they say nothing about it. */
  allowsNull(nodes: readonly unknown[], outer: readonly unknown[] = []): boolean | undefined {
    const verdicts = nodes.flatMap((node): (boolean | undefined)[] => {
      if (!isRecord(node) || outer.includes(node)) return [];
      const ask = (inner: readonly unknown[]) => this.allowsNull(inner, [...outer, node]);
      return [
        node.type === undefined ? undefined : toList(node.type).includes('null'),
        isList(node.enum) ? node.enum.includes(null) : undefined,
        node.const === undefined ? undefined : node.const === null,
        ask(this.#references.targetsOf(node)),
        isList(node.allOf) ? ask(node.allOf) : undefined,
        ...[node.anyOf, node.oneOf].filter(isList).map((branches) => {
          const each = branches.map((branch) => ask([branch]));
          return each.includes(true) || (each.includes(undefined) ? undefined : false);
        }),
      ];
    });
    return verdicts.includes(false) ? false : verdicts.includes(true) || undefined;
  }

  #merge(union: readonly unknown[]): readonly unknown[] {
    this.#merging.add(union);
    const real = union.filter((branch) => typesOf(this.of([branch])).join() !== 'null');
    const branches = real.map((branch) => this.of([branch]));
    this.#merging.delete(union);
    if (real.length < 2) return real;

    const types = branches.map(typesOf);
    const choices = branches.map(choicesOf);
    const mayBeText = (index: number) => !types[index]?.length || types[index].includes('string');
    const textBranches = branches.filter((_, index) => mayBeText(index));
    const natives = new Set(textBranches.map((parts) => keyword(parts, NATIVE)[0]));
    const names = new Set(branches.flatMap(propertyNames));
    const oneNode = (nodes: unknown[]) =>
      nodes.every((node) => isDeepStrictEqual(node, nodes[0])) ? nodes[0] : { anyOf: nodes };
    const property = (name: string) => oneNode(branches.flatMap((parts) => propertyNodes(parts, name)));
    return [
      {
        [UNION]: {
          branches: branches.flatMap(withoutInnerUnion),
          choices: whenAllListed(choices),
          texts: whenAllListed(choices.filter((_, index) => mayBeText(index))),
          longest: textBranches.length ? Math.max(...textBranches.map(longestText)) : undefined,
        },
        [NATIVE]: natives.size === 1 ? [...natives][0] : undefined,
        type: types.every((list) => list.length) ? [...new Set(types.flat())] : undefined,
        properties: Object.fromEntries([...names].map((name) => [name, property(name)])),
        required: [...names].filter((name) => branches.every((parts) => requiredNames(parts).includes(name))),
        items: oneNode(branches.flatMap((parts) => keyword(parts, 'items'))),
        readOnly: branches.every((parts) => keyword(parts, 'readOnly').includes(true)),
        writeOnly: branches.some((parts) => keyword(parts, 'writeOnly').includes(true)),
      },
    ];
  }
}

const whenAllListed = (lists: (AnyChoice[] | undefined)[]) =>
  lists.every(Boolean) ? lists.flat() : undefined;

/** Every value that the parts give to a keyword, outermost first. */
export function keyword(parts: readonly JsonSchema[], name: string): unknown[] {
  return parts.map((part) => part[name]).filter((value) => value !== undefined);
}

export function propertyNames(parts: readonly JsonSchema[]): string[] {
  return [...new Set(keyword(parts, 'properties').filter(isRecord).flatMap(Object.keys))];
}

export function propertyNodes(parts: readonly JsonSchema[], name: string): unknown[] {
  return keyword(parts, 'properties')
    .filter(isRecord)
    .flatMap((properties) => ownMember(properties, name) ?? []);
}

export function requiredNames(parts: readonly JsonSchema[]): unknown[] {
  return keyword(parts, 'required').flat();
}

/** The types that every part allows. Empty when the schema does not say. */
export function typesOf(parts: readonly JsonSchema[]): string[] {
  const declared = keyword(parts, 'type').map((type) => toList(type).map(String));
  const allows = (list: string[], type: string) =>
    list.includes(type) || (type === 'integer' && list.includes('number'));
  if (declared.length) {
    const types = new Set(declared.flat().filter((type) => declared.every((list) => allows(list, type))));
    if (types.has('number')) types.delete('integer');
    return [...types];
  }
  const choices = choicesOf(parts);
  if (choices) return [...new Set(choices.map(({ value }) => jsonType(value)))];
  if (propertyNames(parts).length) return ['object'];
  return keyword(parts, 'items').length ? ['array'] : [];
}

export interface AnyChoice {
  readonly value: Json;
  readonly label?: string | undefined;
}

interface Union {
  /** The parts of each branch. */
  readonly branches: readonly (readonly JsonSchema[])[];
  /** Every branch's choices, if each of them lists its choices. */
  readonly choices?: AnyChoice[];
  /** The same for the branches that allow a string. */
  readonly texts?: AnyChoice[];
  readonly longest?: number;
}

export const unionOf = (part: JsonSchema) => part[UNION] as Union | undefined;

/** A branch that is a union itself counts as one branch for each of its own. */
function withoutInnerUnion(parts: readonly JsonSchema[]): (readonly JsonSchema[])[] {
  const inner = parts.find(unionOf);
  const others = parts.filter((part) => part !== inner);
  return (inner && unionOf(inner)?.branches.map((branch) => [...others, ...branch])) ?? [parts];
}

/** The greatest length of any text that the parts allow. `Infinity` when they set no bound. */
export function longestText(parts: readonly JsonSchema[]): number {
  const choices = choicesOf(parts);
  if (choices) return choices.reduce((most, { value }) => Math.max(most, JSON.stringify(value).length), 0);
  const bounds = parts.flatMap((part) => [part.maxLength, unionOf(part)?.longest]);
  return Math.min(...bounds.filter((bound) => typeof bound === 'number'));
}

/** The values that every part allows, when the schema lists them. */
export function choicesOf(parts: readonly JsonSchema[]): AnyChoice[] | undefined {
  const [first, ...others] = parts.flatMap((part): AnyChoice[][] => {
    const merged = unionOf(part)?.choices;
    if (merged) return [merged];
    if (isList(part.enum)) return [part.enum.map((value) => ({ value: value as Json }))];
    const label = typeof part.title === 'string' ? part.title : undefined;
    return part.const === undefined ? [] : [[{ value: part.const as Json, label }]];
  });
  const allowed = others.map((list) => new Set(list.map(({ value }) => value)));
  const distinct = first && [...new Map(first.map((choice) => [choice.value, choice])).values()];
  return distinct?.filter(({ value }) => allowed.every((values) => values.has(value)));
}
