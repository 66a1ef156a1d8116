import { isList, isRecord, type Members } from '../../values/json';
import { shorten } from '../../values/usage-error';
import type { Client } from '../client';
import { nameOf, type Entity } from '../read/entity';
import { attempt, describe, type Outcome } from './findings';
import { succeeded } from './walk';

/** Reads a resource before and after a write, and tells what the write changed. */
export class Watch {
  private constructor(
    private readonly client: Client,
    private readonly path: string,
    /** The resource as it is just before the write. */
    readonly before: Outcome,
    private readonly ignored: readonly string[],
  ) {}

  /** It reads twice, since a value that changes with each request, such as the time, is no sign of a write. */
  static async begin(client: Client, path: string, ignore: readonly string[]): Promise<Watch> {
    const [earlier, before] = [await attempt(client.get(path)), await attempt(client.get(path))];
    return new Watch(client, path, before, [...ignore, ...differences(earlier, before).keys()]);
  }

  /** Each change, as in `note from "Ring" to ""`. */
  async changes(): Promise<string[]> {
    if (!succeeded(this.before)) return [];
    const after = await attempt(this.client.get(this.path));
    if (!succeeded(after)) return [`the whole resource, which now ${describe(after)}`];
    // A name counts at any depth, and so does all that is inside it.
    const isIgnored = (name: string) => this.ignored.some((one) => `.${name}.`.includes(`.${one}.`));
    return [...differences(this.before, after)].flatMap(([name, change]) =>
      isIgnored(name) ? [] : `${name} ${change}`,
    );
  }
}

function differences(before: Outcome, after: Outcome): Map<string, string> {
  const [old, now] = [before, after].map(
    (one) => new Map(succeeded(one) && one.entity ? leavesOf(valuesOf(one.entity)) : []),
  );
  const names = [...new Set([...(old?.keys() ?? []), ...(now?.keys() ?? [])])];
  const shown = (text = 'nothing') => shorten(text);
  return new Map(
    names
      .filter((name) => old?.get(name) !== now?.get(name))
      .map((name) => [name, `from ${shown(old?.get(name))} to ${shown(now?.get(name))}`]),
  );
}

/** The state, and whatever else an edit form shows: a field need not be in the state to be stored. */
function valuesOf({ state, forms }: Entity): Members {
  const fields = forms.flatMap(({ method, fields }) =>
    method === 'PUT' || method === 'PATCH' ? fields : [],
  );
  const others = fields.filter((field) => !Object.hasOwn(state, nameOf(field).replace(/\..*/, '')));
  return { ...Object.fromEntries(others.map((field) => [nameOf(field), field.value])), ...state };
}

/** Each scalar as JSON, under its dotted name. */
function leavesOf(values: object, outer = ''): [string, string][] {
  return Object.entries(values).flatMap(([key, value]: [string, unknown]): [string, string][] => {
    if ((isRecord(value) || isList(value)) && Object.keys(value).length) {
      return leavesOf(value, `${outer}${key}.`);
    }
    return value === undefined ? [] : [[outer + key, JSON.stringify(value)]];
  });
}
