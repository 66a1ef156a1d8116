import type { OperationDescription } from '../../model/api-operations';
import { staticDescriptionOf } from '../paths';

/** One method at one path, which several definitions may describe: a form of one can aim at another's collection. */
export interface Route {
  readonly path: string;
  /** Those of `path`. OpenAPI allows no two paths that differ only in them. */
  readonly variables: readonly string[];
  /** The one that is served there, which gives the route its name. */
  readonly main: OperationDescription;
  /** The main one first. */
  readonly operations: readonly OperationDescription[];
}

const ORIGIN = /^https?:\/\/[^/]*/i;

/** Of an operation that another server has. */
export const originOf = ({ href = '' }: OperationDescription): string | undefined => ORIGIN.exec(href)?.[0];

const pathOf = ({ href = '' }: OperationDescription) => href.replace(ORIGIN, '') || '/';

export const variablesOf = ({ parameters }: OperationDescription): string[] =>
  parameters.filter((parameter) => parameter.in === 'path').map(({ field }) => field.name);

/** The least for the operation that is served at a route, and more for those that only aim at it. */
function rank(operation: OperationDescription): number {
  if (originOf(operation)) return 3;
  return operation.form === undefined ? 0 : operation.onSelf ? 1 : 2;
}

/** In the order of the definitions. */
export function routesOf(operations: readonly OperationDescription[]): Route[] {
  const spellings = new Map<string, OperationDescription>();
  const groups = new Map<string, OperationDescription[]>();
  for (const operation of operations) {
    const outline = staticDescriptionOf(pathOf(operation));
    const spelling = spellings.get(outline);
    if (!spelling || rank(operation) < rank(spelling)) spellings.set(outline, operation);
    const key = `${operation.method} ${outline}`;
    if (!groups.get(key)?.push(operation)) groups.set(key, [operation]);
  }
  return [...groups.values()].flatMap((group) => {
    const [main] = group.sort((one, other) => rank(one) - rank(other));
    const spelling = main && spellings.get(staticDescriptionOf(pathOf(main)));
    return spelling
      ? { path: pathOf(spelling), variables: variablesOf(spelling), main, operations: group }
      : [];
  });
}
