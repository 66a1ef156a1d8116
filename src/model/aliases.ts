import { put, type JsonObject } from '../values/json';
import { ReturnsArgument } from '../values/private-fields';

/** A second name that a form's values have for a key of the state, such as the row's `pay_grade` for `grade`. */
export type Alias = readonly [name: string, key: string];

class Aliased extends ReturnsArgument {
  readonly #aliases: readonly Alias[];

  constructor(values: object, aliases: readonly Alias[]) {
    super(values);
    this.#aliases = aliases;
  }

  static of(values: unknown): readonly Alias[] {
    return typeof values === 'object' && values !== null && #aliases in values ? values.#aliases : [];
  }
}

export const aliasesOf = (values: unknown): readonly Alias[] => Aliased.of(values);

/** Notes which members of a new object are aliases, and gives the object back. */
export function withAliases<T extends object>(values: T, aliases: readonly Alias[]): T {
  return aliases.length ? (new Aliased(values, aliases) as unknown as T) : values;
}

/** Gives each alias in `converted` what `json replacer` has made of its key, since a replacer knows only that name. */
export function alignAliases(given: unknown, converted: JsonObject): JsonObject {
  for (const [name, key] of aliasesOf(given)) {
    if (!Object.hasOwn(converted, key)) Reflect.deleteProperty(converted, name);
    else if (Object.hasOwn(converted, name)) put(converted, name, converted[key] ?? null);
  }
  return converted;
}
