import { isList, put } from '../values/json';
import { memoByText } from '../values/memo';
import { UsageError, show } from '../values/usage-error';
import { toCase, type Case } from './case';
import { objectMaker } from './object-maker';
import { isBareId, withRow, type Compute, type RowFunction } from './rows';
import type { Secrets } from './secrets';
import type { AnyRow, AnySpec } from './spec';

export interface MappedField {
  /** As the definition names it. */
  readonly name: string;
  /** As the state has it. */
  readonly key: string;
  readonly source: string | RowFunction;
}

const MAX_SEEN_PROPERTIES = 1000;

/** Names that differ only in their case give the same words. */
const words = memoByText((name) => toCase(name, 'snake'));
const localWords = memoByText((rel) => words(rel.replace(/^.*[:/#]/, '')));

/** Which of a row's properties become which keys of the state, in both directions. */
export class FieldMap {
  /** `undefined` when the fields are whatever the row has. */
  readonly declared: readonly MappedField[] | undefined;
  readonly toState: Compute<Record<string, unknown>> = ({ data }) => this.#everyProperty(data);
  /** For undeclared fields: the state key of each property seen so far, or `null` for a hidden one. */
  readonly #keys = new Map<string, string | null>();

  /** The keys that a client has asked for, in a map that `only` made. */
  #only: ReadonlySet<string> | undefined;

  constructor(
    fields: AnySpec['fields'],
    private readonly keyCase: Case | undefined,
    readonly omitted: readonly string[],
    private readonly embedded: readonly string[],
    inherited: readonly MappedField[] = [],
    /** Left out where the fields are not declared. */
    readonly secrets?: Secrets,
  ) {
    if (!fields) return;
    const find = (name: string) =>
      inherited.find((field) => field.name === name) ?? inherited.find((field) => field.source === name);
    const named = isList(fields)
      ? [...new Set(fields)].map((name) => find(name) ?? { name, source: name })
      : Object.entries(fields).map(([name, source]) => ({ name, source }));
    this.declared = named
      .filter(({ name, source }) => !omitted.includes(typeof source === 'string' ? source : name))
      .map(({ name, source }) => ({ name, source, key: toCase(name, keyCase) }));
    for (const field of this.declared) {
      const first = this.declared.find(({ key }) => key === field.key);
      if (first && first !== field) throw sameKey(first.name, field.name, field.key);
    }
    this.toState = objectMaker(
      this.declared.map(({ key, source }) => [key, typeof source === 'string' ? source : withRow(source)]),
    );
  }

  #everyProperty(row: AnyRow): Record<string, unknown> {
    const state: Record<string, unknown> = {};
    const properties = Object.keys(row);
    for (const property of properties) {
      const key = this.#keyOf(property);
      if (key === null || this.#only?.has(key) === false) continue;
      if (this.keyCase && Object.hasOwn(state, key)) {
        throw sameKey(properties.find((other) => this.#keyOf(other) === key) ?? key, property, key);
      }
      const value = row[property];
      if (typeof value === 'object' && value !== null) this.#refuseMissedEmbed(row, property);
      put(state, key, this.secrets ? this.secrets.strip(property, value) : value);
    }
    return state;
  }

  /**
   * Throws where the row has related rows under another spelling than the embed's. They would be sent as state, with
   * all that their own definition omits.
   */
  #refuseMissedEmbed(row: AnyRow, property: string): void {
    const missed = this.embedded.find((name) => localWords(name) === localWords(property) && !(name in row));
    if (missed === undefined || isBareId(row[property])) return;
    throw new UsageError(
      `has ${show(property)}, but an embed looks for ${show(missed)}. Give it from: ${show(property)}.`,
    );
  }

  /** The same map with only these keys of the state. */
  only(keys: ReadonlySet<string>): FieldMap {
    const kept = this.declared?.filter(({ key }) => keys.has(key));
    const fields = kept && Object.fromEntries(kept.map(({ name, source }) => [name, source]));
    const map = new FieldMap(fields, this.keyCase, this.omitted, this.embedded, [], this.secrets);
    map.#only = keys;
    return map;
  }

  /** The row's property for a key of the state. `undefined` for one that is computed, hidden or unknown. */
  propertyOf(key: string): string | undefined {
    const source = this.declared
      ? this.declared.find((field) => field.key === key)?.source
      : this.#undoCase(key);
    return typeof source !== 'string' || this.#isHidden(source) || (!this.declared && this.#isHidden(key))
      ? undefined
      : source;
  }

  /** The property of this row that the state shows under a name, be it the state's name or the row's. */
  propertyFor(name: string, row: AnyRow): string | undefined {
    if (!this.declared) {
      if (this.#isHidden(name)) return undefined;
      return Object.hasOwn(row, name) ? name : Object.keys(row).find((one) => this.#keyOf(one) === name);
    }
    const { source } =
      this.declared.find(({ key }) => key === name) ??
      this.declared.find((field) => field.name === name || field.source === name) ??
      {};
    return typeof source === 'string' ? source : undefined;
  }

  /** The key under which the state shows a property of the row, if it does. */
  keyFor(property: string): string | undefined {
    if (this.declared) return this.declared.find(({ source }) => source === property)?.key;
    return this.#isHidden(property) ? undefined : toCase(property, this.keyCase);
  }

  /** Whether the state has the field of this name, be it the state's name for it or the row's. */
  shows(name: string): boolean {
    if (!this.declared) return !this.#isHidden(name) && !this.secrets?.has(name);
    return this.declared.some((field) => [field.key, field.name, field.source].includes(name));
  }

  /** A guess, since `user_id` may have been `userId` or `userID`. Where there is a row, `propertyFor` knows. */
  #undoCase(key: string): string {
    if (!this.keyCase) return key;
    return toCase(key, this.keyCase === 'camel' ? 'snake' : 'camel');
  }

  /** Whether a name is that of an omitted field, in whatever case. */
  isOmitted(name: string): boolean {
    return this.#matches(this.omitted, name);
  }

  #isHidden(name: string): boolean {
    return this.isOmitted(name) || this.#matches(this.embedded, name);
  }

  #matches(names: readonly string[], name: string): boolean {
    if (names.includes(name)) return true;
    return this.keyCase !== undefined && names.some((one) => words(one) === words(name));
  }

  #keyOf(property: string): string | null {
    let key = this.#keys.get(property);
    if (key === undefined) {
      const isHidden =
        this.omitted.includes(property) || this.embedded.includes(property) || this.secrets?.has(property);
      key = isHidden ? null : toCase(property, this.keyCase);
      if (this.#keys.size < MAX_SEEN_PROPERTIES) this.#keys.set(property, key);
    }
    return key;
  }
}

function sameKey(first: string, second: string, key: string): UsageError {
  return new UsageError(
    `has ${show(first)} and ${show(second)}, which both become ${show(key)}. Rename or omit one.`,
  );
}
