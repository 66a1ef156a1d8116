import type { Compute } from './rows';

/** A key, and the row's property or the function that gives its value. */
export type Member = readonly [key: string, source: string | Compute];

/**
 * A function that makes an object with these members from a row. It is compiled to an object literal, which
 * V8 runs much faster than a loop over the names. Names enter the code only as JSON strings.
 */
export function objectMaker(members: readonly Member[]): Compute<Record<string, unknown>> {
  const entries = members.map(([key, source], index) => {
    const name = key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
    return `${name}: ${typeof source === 'string' ? `row[${JSON.stringify(source)}]` : `sources[${index}](row, context, source)`}`;
  });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
  const make = new Function('sources', `return (row, context, source) => ({ ${entries.join(', ')} });`);
  return (make as (sources: unknown[]) => Compute<Record<string, unknown>>)(
    members.map(([, source]) => source),
  );
}
