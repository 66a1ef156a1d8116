import { isUnder } from '../../../resources/address';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import { operationsOf } from '../../../resources/operations';
import { propertyIn, type RowContext } from '../../../resources/rows';
import { decodeValue } from '../../../urls/encode';
import type { PathTexts } from '../../../urls/path-pattern';
import type { RouteBinding } from '../../../urls/route-binding';
import { writeValue } from '../../../urls/value';
import { isList, put } from '../../../values/json';
import { show, UsageError, within } from '../../../values/usage-error';
import type { RouterOptions } from '../options';

/* A child's paths start with its parent's `self`, so their first parameters are the parent's, whatever their names. */

export function checkLivesUnder(
  child: CompiledDefinition,
  parent: CompiledDefinition | undefined,
  { forms, list }: RouterOptions,
): void {
  const start = parent?.routes.self;
  if (!start) throw new UsageError('has no route as its self link, so it can load no row. Give it one.');
  for (const { address, form, kind, place } of operationsOf(child)) {
    const isServedElsewhere = form ? forms?.[form.name] === null : kind === 'list' && list === null;
    if (!address || isUnder(address.binding, start) || isServedElsewhere) continue;
    throw new UsageError(
      `is at ${start.pattern.template}, but ${place.join('.')} is ${show(address.template)}, which does not start with that. Make it a child() of the parent's route.`,
    );
  }
}

/** The parameters of the parent's own path, out of those of one of the child's. */
export function parentPathOf(
  parent: CompiledDefinition,
  route: RouteBinding | undefined,
  texts: PathTexts,
): PathTexts {
  const path: Record<string, string | string[]> = {};
  parent.routes.self?.pattern.parameters.forEach(({ name }, index) => {
    const text = texts[route?.pattern.parameters[index]?.name ?? ''];
    if (text !== undefined) put(path, name, text);
  });
  return path;
}

/** Whether a row's own path names this parent. */
export function belongsTo(
  child: CompiledDefinition,
  row: RowContext,
  definition: CompiledDefinition,
  parent: RowContext,
): boolean {
  const [own, parents] = [child.routes.self, definition.routes.self];
  if (!own || !parents) return true;
  return parents.pattern.parameters.every(({ name, isRequired }, index) => {
    const property = own.properties[index] ?? name;
    const value = propertyIn(row, property);
    if (value === undefined && isRequired) {
      throw within(new UsageError('is missing, so the row names no parent. Load it with the row.'), property);
    }
    const expected = propertyIn(parent, parents.propertyOf(name)) ?? parent.path?.[name];
    return value === expected || String(toPathText(value)) === String(toPathText(expected));
  });
}

/** A value as a path holds it, so that 7, 7n and "7" are the same. `undefined` for what no path can hold. */
export function toPathText(value: unknown): string | string[] | undefined {
  if (typeof value === 'string') return value;
  if (isList(value)) return value.map((segment) => String(toPathText(segment)));
  try {
    return value === null || value === undefined ? undefined : decodeValue(writeValue(value));
  } catch {
    return undefined;
  }
}
