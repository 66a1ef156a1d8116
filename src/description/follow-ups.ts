import type { FollowUpDescription } from '../model/api-operations';
import { addressOf } from '../resources/address';
import { toCase } from '../resources/case';
import type { Operation } from '../resources/operations';
import type { CompiledDefinition } from '../resources/compiled-definition';
import { memoByObject } from '../values/memo';
import type { Entry } from './catalog';
import { pathKeyOf, plainPaths, type PathVariable, type PlainPath } from './paths';

/** An operation at one of its paths. */
export interface PathOperation {
  readonly id: string;
  readonly entry: Entry;
  readonly operation: Operation;
  readonly path: PlainPath | undefined;
  /** Whether this path leaves out an optional part of the route. */
  readonly isShorter: boolean;
}

type Value = FollowUpDescription['values'][number];

function pathOf(link: unknown): PlainPath | undefined {
  const address = addressOf(link);
  return address && plainPaths(address)[0];
}

/** Finds the operations that links and forms lead to. */
export class Destinations {
  readonly #reads = new Map<string, PathOperation>();
  readonly #pathOfRoute = memoByObject(pathOf);
  readonly #forms = new Map<CompiledDefinition, PathOperation[]>();

  constructor(pathOperations: readonly PathOperation[]) {
    for (const pathOperation of pathOperations) {
      const { entry, operation, path, isShorter } = pathOperation;
      if (!path) continue;
      if (!operation.form) {
        if (!this.#reads.has(pathKeyOf(path.href))) this.#reads.set(pathKeyOf(path.href), pathOperation);
      } else if (!isShorter && !operation.isImplied) {
        this.#forms.set(entry.definition, [...(this.#forms.get(entry.definition) ?? []), pathOperation]);
      }
    }
  }

  /** Finds the GET operation, of a resource or a collection, that has the same path as a link. */
  of(link: unknown): { pathOperation: PathOperation; path: PlainPath } | undefined {
    const path = typeof link === 'function' ? this.#pathOfRoute(link) : pathOf(link);
    const pathOperation = path && this.#reads.get(pathKeyOf(path.href));
    return pathOperation && { pathOperation, path };
  }

  /**
   * The operations that an answer's links and forms lead to. One is listed only if each parameter of its path can be
   * filled from the answer's state, whose keys are `keys`, or from the request's path.
   */
  after({ entry, operation, path }: PathOperation, keys: readonly string[]): FollowUpDescription[] {
    const { kind, returns: definition, isOnOwner } = operation;
    if (!definition) return [];
    const isList = kind === 'list';
    // The request's path describes the answer only if the answer is that same resource, or a member of that
    // collection.
    const inPath = definition === entry.definition && isOnOwner ? (path?.variables ?? []) : [];
    const valueOf = ({ property }: PathVariable): Value | undefined => {
      const key = isList ? undefined : keyOf(definition, property, keys);
      if (key !== undefined) return { from: 'state', name: key };
      const name = inPath.find((variable) => variable.property === property)?.name;
      return name === undefined ? undefined : { from: 'path', name };
    };
    const followUp = (name: string, { id }: PathOperation, target: PlainPath | undefined) => {
      const values = target?.variables.map(valueOf) ?? [];
      return values.every((value) => value !== undefined) ? [{ name, operation: id, values }] : [];
    };
    const links = Object.entries(isList ? {} : (definition.spec.links ?? {})).flatMap(([rel, link]) => {
      const found = this.of(link);
      // Only a route is filled from the row. A constant's variables and query are for the client to fill.
      const isOfRow = found && !found.path.query.length && addressOf(link)?.binding !== undefined;
      return isOfRow ? followUp(rel, found.pathOperation, found.path) : [];
    });
    const forms = (this.#forms.get(definition) ?? []).filter((one) => one.operation.ofCollection === isList);
    return [...links, ...forms.flatMap((one) => followUp(one.operation.form?.name ?? '', one, one.path))];
  }
}

/** The state key that shows a property of the row unchanged, if there is one. */
function keyOf(
  { main: { fields }, spec }: CompiledDefinition,
  property: string,
  keys: readonly string[],
): string | undefined {
  if (!fields.declared) return fields.shows(property) ? toCase(property, spec.case) : undefined;
  return fields.declared.find(({ source, key }) => source === property && keys.includes(key))?.key;
}
