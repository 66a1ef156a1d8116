import { isDictionary, isList, valueAt, type Path } from '../../values/json';
import { mapScalars } from '../shape/map-value';
import type { Shape } from '../shape/shape';
import { MAX_ERRORS } from './validation-error';

/*
 * A validator may run a slow pattern on text that it has already found too long, or gather a million errors.
 * So such input is tried first as a small stand-in, which is wrong in the same ways. If the validator refuses
 * that, its errors are the answer. If not, the schema shortens or forgives the input, and gets the real thing.
 */

/** The value with each text that is over its `maxLength` cut to just over it. */
export function withTextCut(value: unknown, shape: Shape): unknown {
  return mapScalars(value, shape, cutText);
}

function cutText(text: unknown, { longestText }: Shape): unknown {
  if (typeof text !== 'string' || text.length <= longestText + 1) return text;
  // Many schemas trim first, so the spaces at either end are cut by themselves.
  const core = text.trim();
  const start = text.length - text.trimStart().length;
  const head = (part: string) =>
    Array.from(part.slice(0, 2 * longestText + 2))
      .slice(0, longestText + 1)
      .join('');
  const cut = head(core);
  return (
    head(text.slice(0, start)) +
    (cut === core ? core : cut.replace(/\s$/, '_')) +
    head(text.slice(start + core.length))
  );
}

/** Cuts each list and map in the value after the last item that one of the paths leads into. */
export function upTo(value: unknown, paths: readonly Path[]): unknown {
  if (!isList(value) && !isDictionary(value)) return value;
  const below = new Map<string | number, Path[]>();
  for (const [step, ...rest] of paths) {
    if (step !== undefined) below.set(step, [...(below.get(step) ?? []), rest]);
  }
  const members = isList(value) ? value.slice(0, Math.max(-1, ...[...below.keys()].map(Number)) + 1) : value;
  const entries = Object.entries(members);
  const end = isList(value)
    ? Infinity
    : Math.max(MAX_ERRORS, entries.findLastIndex(([name]) => below.has(name)) + 1);
  const kept = entries
    .slice(0, end)
    .map(([name, member]): [string, unknown] => [
      name,
      upTo(member, below.get(isList(value) ? Number(name) : name) ?? []),
    ]);
  const isSame =
    kept.length === (isList(value) ? value.length : entries.length) &&
    kept.every(([, member], index) => member === entries[index]?.[1]);
  if (isSame) return value;
  return isList(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/**
 * The errors of a stand-in that are also errors of the real value. `undefined` if they are too few to answer
 * with, so that the real value must be checked.
 */
export function confirmed<Found extends { readonly path: Path; readonly keyword?: string | undefined }>(
  errors: Iterable<Found>,
  standIn: unknown,
  value: unknown,
): Found[] | undefined {
  const held: Found[] = [];
  let isTooLong = false;
  for (const error of errors) {
    const isChanged = valueAt(standIn, error.path) !== valueAt(value, error.path);
    if (isChanged && error.keyword !== 'maxLength' && error.keyword !== 'anyOf') continue;
    isTooLong ||= isChanged;
    if (held.push(error) === 10 * MAX_ERRORS) break;
  }
  return isTooLong || held.length >= MAX_ERRORS ? held : undefined;
}
