export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const isList = Array.isArray as (value: unknown) => value is unknown[];

export function valueAt(root: unknown, ...path: string[]): unknown {
  return path.reduce(
    (value, name) => (isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined),
    root,
  );
}

export function textAt(root: unknown, ...path: string[]): string | undefined {
  const value = valueAt(root, ...path);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' ? value : undefined;
}

/** A copy of `root` with the value at this path. Its objects have no prototype, so `__proto__` is an ordinary name. */
export function setAt(root: unknown, [name = '', ...rest]: readonly string[], value: unknown): object {
  const copy = Object.assign(Object.create(null) as Record<string, unknown>, isRecord(root) ? root : {});
  copy[name] = rest.length ? setAt(copy[name], rest, value) : value;
  return copy;
}

/** Parses JSON, or gives the text back if it is not JSON. */
export function parseOrKeep(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
