import type { RouteBinding } from '../urls/route-binding';
import { isPlainSegment } from '../urls/value';
import { put } from '../values/json';
import type { Compute } from './rows';

/** A key, and the row's property or the function that gives its value. `route` is the route behind that function. */
export type Member = readonly [key: string, source: string | Compute, route?: RouteBinding | undefined];

type Maker = Compute<Record<string, unknown>>;

/** A function that makes an object with these members from a row. */
export function objectMaker(members: readonly Member[]): Maker {
  try {
    return compiled(members);
  } catch (error) {
    // A host that forbids code generation throws an EvalError. It may be of another realm, so `instanceof` will not do.
    if ((error as Error).name === 'EvalError') return interpreted(members);
    throw error;
  }
}

function interpreted(members: readonly Member[]): Maker {
  return (row) => {
    const object: Record<string, unknown> = {};
    for (const [key, source] of members) {
      put(object, key, typeof source === 'string' ? row.data[source] : source(row));
    }
    return object;
  };
}

/** An object literal, which V8 runs much faster than a loop over the names. Names enter the code only as JSON strings. */
function compiled(members: readonly Member[]): Maker {
  const entries = members.map(([key, source, route], index) => {
    const name = key === '__proto__' ? '["__proto__"]' : JSON.stringify(key);
    if (typeof source === 'string') return `${name}: ${read(source)}`;
    return `${name}: ${route ? inlined(route) : ''} sources[${index}](row)`;
  });
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
  const make = new Function(
    'sources',
    'isPlain',
    `return (row) => { const { data } = row; return { ${entries.join(', ')} }; };`,
  );
  return (make as (...given: unknown[]) => Maker)(
    members.map(([, source]) => source),
    isPlainSegment,
  );
}

const read = (property: string) => `data[${JSON.stringify(property)}]`;

/** The start of a conditional that joins the href in place, where no parameter needs encoding or is missing. */
function inlined(route: RouteBinding): string {
  const pieces: string[] = [];
  for (const token of route.pattern.tokens) {
    if (token.type === 'group' || token.type === 'wildcard') return '';
    pieces.push(token.type === 'text' ? JSON.stringify(token.value) : read(route.propertyOf(token.name)));
  }
  const tests = route.properties.map((property) => `isPlain(${read(property)})`);
  return `${tests.join(' && ') || 'true'} ? ${pieces.join(' + ')} :`;
}
