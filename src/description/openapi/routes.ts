import type { OperationDescription } from '../../model/api-operations';
import { pathKeyOf } from '../paths';

/** One method at one path, which several definitions may describe: a form of one can aim at another's collection. */
export interface Route {
  readonly path: string;
  /**
   * The variables of `path`. OpenAPI forbids two paths that differ only in these names, so all operations on a path
   * share one spelling.
   */
  readonly variables: readonly string[];
  /** The operation that is served at this route. It gives the route its id and summary. */
  readonly main: OperationDescription;
  /** All the operations at this route, `main` first. */
  readonly operations: readonly OperationDescription[];
}

const ORIGIN = /^https?:\/\/[^/]*/i;

/** The origin of an operation on another server, or `undefined` for one of this API. */
export const originOf = ({ href = '' }: OperationDescription): string | undefined => ORIGIN.exec(href)?.[0];

const pathOf = ({ href = '' }: OperationDescription) => href.replace(ORIGIN, '') || '/';

export const variablesOf = ({ parameters }: OperationDescription): string[] =>
  parameters.filter((parameter) => parameter.in === 'path').map(({ field }) => field.name);

/** Orders the operations of a route: the one that is served there first, then forms that merely target it. */
function rank(operation: OperationDescription): number {
  if (originOf(operation)) return 3;
  return operation.form === undefined ? 0 : operation.onSelf ? 1 : 2;
}

/** Groups operations by method and path, in the order of the definitions. */
export function routesOf(operations: readonly OperationDescription[]): Route[] {
  const spellings = new Map<string, OperationDescription>();
  const groups = new Map<string, OperationDescription[]>();
  for (const operation of operations) {
    const pathKey = pathKeyOf(pathOf(operation));
    const spelling = spellings.get(pathKey);
    if (!spelling || rank(operation) < rank(spelling)) spellings.set(pathKey, operation);
    const key = `${operation.method} ${pathKey}`;
    if (!groups.get(key)?.push(operation)) groups.set(key, [operation]);
  }
  return [...groups.values()].flatMap((group) => {
    const [main] = group.sort((one, other) => rank(one) - rank(other));
    const spelling = main && spellings.get(pathKeyOf(pathOf(main)));
    return spelling
      ? { path: pathOf(spelling), variables: variablesOf(spelling), main, operations: group }
      : [];
  });
}
