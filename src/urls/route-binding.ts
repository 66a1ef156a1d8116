import { put } from '../values/json';
import { explain } from '../values/usage-error';
import type { PathPattern } from './path-pattern';

/** The key of what a route offers to resource definitions. */
export const BINDING = Symbol('route binding');

type Row = Readonly<Record<string, unknown>>;

/** A path, and which property of a row fills each of its parameters. */
export class RouteBinding {
  /** The properties that it reads, in the order of the parameters. */
  readonly properties: readonly string[];

  constructor(
    readonly pattern: PathPattern,
    private readonly caller: string,
    private readonly renamed?: ReadonlyMap<string, string>,
  ) {
    this.properties = pattern.parameters.map(({ name }) => this.propertyOf(name));
  }

  propertyOf(parameter: string): string {
    return this.renamed?.get(parameter) ?? parameter;
  }

  /** The href for a row, or `undefined` when a parameter is `null`, as an empty foreign key is. */
  fromRow(row: Row): string | undefined {
    try {
      return this.pattern.write(row, this.renamed);
    } catch (error) {
      const { parameters } = this.pattern;
      if (parameters.some(({ name, isRequired }) => isRequired && row[this.propertyOf(name)] === null)) {
        return undefined;
      }
      throw explain(error, this.caller, 'a parameter');
    }
  }

  /** What an href that this route made says about its row. */
  toRow(href: string): Row {
    const row: Record<string, unknown> = {};
    for (const [name, text] of Object.entries(this.pattern.find(href) ?? {})) {
      put(row, this.propertyOf(name), text);
    }
    return row;
  }
}

export function bindingOf(value: unknown): RouteBinding | undefined {
  return (value as { [BINDING]?: RouteBinding } | null | undefined)?.[BINDING];
}
