import { checkMembers, NAME, OBJECT, required, type Rule, type Rules } from '../values/options';
import type { Flatten } from '../values/types';
import { at, UsageError, within } from '../values/usage-error';
import type { Store, StoreList } from './store';

/** The options that every built-in store has. */
export interface StoreOptions<Property extends string = string, Lists = unknown> {
  /** An integer column that each update raises. A definition's `lockVersion` can show it. */
  readonly version?: Property;
  /** A column that a delete sets, to the time or to `true`. Such rows are found by nothing. */
  readonly softDelete?: Property;
  /**
   * Many-to-many relations. Each becomes a property of the row that holds ids.
   *
   * @example
   * lists: { labelIds: { through: taskLabels, own: 'taskId', other: 'labelId' } }
   */
  readonly lists?: Lists;
}

export interface ListOptions<Through, Property = string, Referenced = string> {
  /** The join table. */
  readonly through: Through;
  /** Its column that names this row. */
  readonly own: Property;
  /** Its column that holds an id of the list. */
  readonly other: Property;
  /** The unique column of this row that `own` holds. By default the primary key. */
  readonly references?: Referenced;
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it must have no keys
export type NoLists = {};

/** A row with a property for each of its lists. `Pairs` has the row of each list's join table. */
export type WithLists<Row, Lists, Pairs> = [keyof Lists] extends [never]
  ? Row
  : Flatten<Row & { -readonly [Name in keyof Lists & keyof Pairs]: IdOf<Lists[Name], Pairs[Name]>[] }>;

type IdOf<List, Pair> = List extends { other: infer Other extends keyof Pair }
  ? NonNullable<Pair[Other]>
  : unknown;

export const STORE_RULES: Rules = { version: NAME, softDelete: NAME, lists: OBJECT };

/** Checks the option `lists`, and makes a store of each join table. */
export function resolveLists<Through, Tx>(
  lists: Readonly<Record<string, ListOptions<Through>>> | undefined,
  primaryKey: readonly string[] | undefined,
  throughRule: Rule,
  storeOf: (through: Through) => Store<object, Tx>,
): Record<string, StoreList<Tx>> {
  const rules = {
    through: required(throughRule),
    own: required(NAME),
    other: required(NAME),
    references: NAME,
  };
  const resolve = (list: ListOptions<Through>): StoreList<Tx> => {
    checkMembers(list, rules);
    const { through, own, other, references = primaryKey?.length === 1 ? primaryKey[0] : undefined } = list;
    if (references !== undefined) return { through: storeOf(through), own, other, references };
    const problem = `is needed, as the primary key is not one column. Name the unique column that ${own} holds.`;
    throw within(new UsageError(problem), 'references');
  };
  return Object.fromEntries(
    Object.entries(lists ?? {}).map(([name, list]) => [name, at(['lists', name], () => resolve(list))]),
  );
}
