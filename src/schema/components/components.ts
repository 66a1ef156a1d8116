import { isDeepStrictEqual } from 'node:util';
import { decodeValue } from '../../urls/encode';
import { isList, isRecord, put, toList } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { UsageError } from '../../values/usage-error';
import type { Translate } from '../../words/phrase';
import type { JsonSchema } from '../schema';
import { Parts } from '../shape/parts';
import { References } from '../shape/references';
import { mapSubschemas } from '../shape/subschemas';
import { Names, pascalCase } from './names';
import { adaptTo, isSecret, useUnder, type SchemaUse } from './uses';
import { adaptToPatch } from './patch';
import { referenceTo } from './reference';

/** Where a part of a schema comes from, and what it is copied for. */
export interface Origin {
  /** The whole JSON Schema that the part is in, against which its `$ref`s are resolved. */
  readonly root: JsonSchema;
  readonly use: SchemaUse;
  /** Names of the root's properties that are never shown, besides secrets. */
  readonly isOmitted?: (name: string) => boolean;
  /** Names of the root's properties that may be left out, even where the schema requires them. */
  readonly isOptional?: (name: string) => boolean;
}

/** A `$ref` in a copy. Until its target has a final name, it holds the target's `wanted` name. */
interface Pointer {
  readonly holder: Record<string, unknown>;
  readonly target: Target;
}

/** A schema that a `$ref` points at, which will become a named component. */
interface Target {
  readonly wanted: string;
  readonly use: SchemaUse;
  readonly pointers: Pointer[];
  body: JsonSchema;
  /** Equal for two targets that want the same name and have the same JSON text. */
  contentId: number;
  name?: string;
}

/** Names that Zod, ArkType, TypeBox and Valibot make up from a counter, which differ from run to run. */
const GENERATED_NAME = /^(?:__schema|T|alias|intersection|union|morph|unit|proto|domain)?\d+$/;

export const partsOf = memoByObject((root: JsonSchema) => new Parts(root));
const referencesOf = memoByObject((root: JsonSchema) => new References(root));

/** The schemas that describe the root value itself, through `$ref`, `allOf` and the branches of unions. */
const topLevelOf = memoByObject((root: JsonSchema): ReadonlySet<JsonSchema> => {
  const nodes = new Set([root]);
  for (const node of nodes) {
    const target = typeof node.$ref === 'string' ? referencesOf(root).follow(node, node.$ref) : undefined;
    for (const one of [target, node.allOf, node.anyOf, node.oneOf].flat().filter(isRecord)) nodes.add(one);
  }
  return nodes;
});

/**
 * Collects an API's named schemas, for `components.schemas`. The target of each `$ref` gets a name. Equal targets
 * share one, and different targets that want the same name become `Address` and `Address2`.
 */
export class Components {
  readonly named: Record<string, JsonSchema> = {};
  readonly #contentIds = new Map<string, number>();
  readonly #namesByContent = new Map<string, string>();
  readonly #targetsOf = memoByObject<Origin, Map<unknown, Partial<Record<SchemaUse, Target>>>>(
    () => new Map(),
  );

  constructor(
    private readonly names: Names,
    private readonly translate: Translate,
    /** Called for a `$ref` that points at nothing. That `$ref` is then copied as a schema that allows any value. */
    private readonly onUsageError: (usageError: UsageError) => void,
  ) {}

  /**
   * Copies a part of a schema, with its `$ref`s pointed at named components. `hint` names a target that has no name.
   */
  copy(node: unknown, origin: Origin, hint: string): JsonSchema {
    const found: [Target, unknown][] = [];
    const pointers: Pointer[] = [];
    const copy = this.#copy(node, origin.use, { origin, hint, found, pointers });
    // The list is iterated as it grows.
    for (const [target, source] of found) {
      const { use, wanted } = target;
      target.body = this.#copy(source, use, { origin, hint: wanted, found, pointers: target.pointers });
      const text = JSON.stringify([wanted, target.body]);
      target.contentId = this.#contentIds.get(text) ?? this.#contentIds.size;
      this.#contentIds.set(text, target.contentId);
    }
    for (const [target] of found) target.name = this.#name(target);
    for (const { holder, target } of [...pointers, ...found.flatMap(([one]) => one.pointers)]) {
      Object.assign(holder, referenceTo(target.name ?? target.wanted));
    }
    return copy;
  }

  /** `whole` is the schema whose `allOf` or union has this one, if any has. */
  #copy(node: unknown, use: SchemaUse, job: Job, whole?: JsonSchema): JsonSchema {
    if (!isRecord(node)) return node === false ? { not: {} } : {};
    const { root, isOmitted, isOptional } = job.origin;
    const isHidden = (name: string, property: unknown) =>
      (isOmitted?.(name) === true && partsOf(root).of([root]).includes(node)) ||
      this.#attempt(() => isSecret(partsOf(root).of([property]))) === true;
    const copy = mapSubschemas(adaptTo(use, node, isHidden), (child, [first]) =>
      isData(first)
        ? child
        : this.#copy(child, useUnder(first, use), job, isCombinator(first) ? (whole ?? node) : undefined),
    );
    for (const key of ['title', 'description']) {
      if (typeof copy[key] === 'string') copy[key] = this.translate(copy[key]);
    }
    if (use === 'Patch') {
      const parts = partsOf(root);
      this.#attempt(() => adaptToPatch(copy, node, parts, parts.of([whole])));
    }
    if (isOptional && isList(copy.required) && this.#attempt(() => topLevelOf(root).has(node))) {
      const required = copy.required.filter((name) => !isOptional(String(name)));
      copy.required = required.length ? required : undefined;
    }
    untypeOtherMembers(copy);
    const ref = copy.$ref;
    if (typeof ref !== 'string') return copy;
    const source = this.#attempt(() => referencesOf(root).follow(node, ref));
    if (source === undefined) return { ...copy, $ref: undefined };
    const target = this.#target(source, ref, use, job);
    copy.$ref = target.wanted;
    job.pointers.push({ holder: copy, target });
    return copy;
  }

  #target(source: unknown, ref: string, use: SchemaUse, { origin, hint, found }: Job): Target {
    const targets = this.#targetsOf(origin);
    const known = targets.get(source)?.[use];
    if (known) return known;
    const last = /([^/#]*?)(?:\.json)?#?$/.exec(ref)?.[1] ?? '';
    const given = GENERATED_NAME.test(last)
      ? ''
      : /^[a-z][\w-]*$/i.test(last)
        ? last
        : pascalCase(decodeValue(last) ?? last);
    const target: Target = { wanted: given || hint, use, pointers: [], body: {}, contentId: 0 };
    targets.set(source, { ...targets.get(source), [use]: target });
    found.push([target, source]);
    return target;
  }

  /**
   * Names a target. Two targets are equal only if all the schemas that they refer to are, so the key for comparing
   * them lists everything that is reachable.
   */
  #name(start: Target): string {
    const order = new Map([[start, 0]]);
    let content = '';
    for (const [{ contentId, pointers }] of order) {
      for (const { target } of pointers) if (!order.has(target)) order.set(target, order.size);
      content += `${contentId}:${pointers.map(({ target }) => order.get(target)).join()} `;
    }
    let name = this.#namesByContent.get(content);
    if (name !== undefined) return name;
    const { wanted, use, body } = start;
    const isMarked = use === 'Patch' || (use === 'Input' && this.names.has(wanted));
    name = this.names.claim(isMarked && !wanted.endsWith(use) ? wanted + use : wanted);
    this.#namesByContent.set(content, name);
    put(this.named, name, body);
    return name;
  }

  #attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.onUsageError(error);
      return undefined;
    }
  }
}

/** The state of one call of `copy`. */
interface Job {
  readonly origin: Origin;
  readonly hint: string;
  /** The targets that are met for the first time, each with the schema to copy. */
  readonly found: [Target, unknown][];
  readonly pointers: Pointer[];
}

const isCombinator = (keyword: unknown) => /^(?:allOf|anyOf|oneOf)$/.test(String(keyword));
const isData = (keyword: unknown) => /^(?:x-|externalDocs$)/.test(String(keyword));

/**
 * Generators such as orval write `additionalProperties` as a TypeScript index signature, which compiles only if
 * every named property fits it too. Under an `if` that always holds, it validates the same and is typed `unknown`.
 */
function untypeOtherMembers(copy: Record<string, unknown>): void {
  const { properties, required, additionalProperties: others } = copy;
  if (!isRecord(properties) || !isRecord(others) || !Object.keys(others).length) return;
  const fits = ([name, property]: [string, unknown]) =>
    toList(required).includes(name) && isDeepStrictEqual(property, others);
  if (!Object.entries(properties).every(fits)) copy.additionalProperties = { if: {}, then: others };
}
