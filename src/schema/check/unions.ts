import type Ajv from 'ajv/dist/core';
import { isRecord, type Path } from '../../values/json';
import { toPointer } from './violation';

export const UNION_KEYWORD = 'x-one-error';

/**
 * Makes a failed union one error of `describer`. Gathering the errors of every branch would bury the real
 * ones, and takes exponential time on a recursive union, so the branches are tried by `decider`, which has
 * the same schema under `key` and stops at the first error.
 */
export function makeUnionsOpaque(describer: Ajv, decider: Ajv, key: string, schema: object): void {
  const paths = pathsIn(schema);
  describer.addKeyword({
    keyword: UNION_KEYWORD,
    compile({ path, count, most }: { path: Path; count: number; most: number }) {
      const branches = Array.from({ length: count }, (_, index) =>
        decider.getSchema(key + toPointer([...path, index])),
      );
      return (value) => {
        const matches = branches.filter((branch) => branch?.(value) === true).length;
        return matches >= 1 && matches <= most;
      };
    },
  });
  for (const keyword of ['anyOf', 'oneOf']) {
    describer.removeKeyword(keyword).addKeyword({
      keyword,
      macro(branches: unknown[]) {
        const [real, ...others] = branches.filter((branch) => !isRecord(branch) || branch.type !== 'null');
        // Where the only alternative is null, the real branch's errors say more.
        if (branches.length === 2 && real !== undefined && !others.length) {
          return { if: { type: 'null' }, else: real };
        }
        const { length: count } = branches;
        return {
          [UNION_KEYWORD]: { path: paths.get(branches), count, most: keyword === 'oneOf' ? 1 : count },
        };
      },
    });
  }
}

function pathsIn(node: unknown, path: Path = [], paths = new Map<unknown, Path>()): Map<unknown, Path> {
  if (typeof node !== 'object' || node === null) return paths;
  paths.set(node, path);
  for (const [name, child] of Object.entries(node)) pathsIn(child, [...path, name], paths);
  return paths;
}
