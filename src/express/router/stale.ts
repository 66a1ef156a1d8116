import { showsAny } from '../../resources/access';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import { propertyIn, type RowContext } from '../../resources/rows';
import type { PathTexts } from '../../urls/path-pattern';
import { put, type Members } from '../../values/json';
import { pathPropertiesOf } from './properties';

/**
 * The hrefs that a write to this row makes stale: its own, if `withSelf`, and its collection's. A parameter comes
 * from the row where the caller is shown it, and otherwise from the request's path. Without either there is no href.
 */
export function staleHrefs(
  definition: CompiledDefinition,
  row: RowContext | undefined,
  texts: PathTexts,
  withSelf: boolean,
): string[] {
  const hrefs: string[] = [];
  for (const kind of withSelf ? (['self', 'collection'] as const) : (['collection'] as const)) {
    const pattern = definition.routes[kind]?.pattern;
    const values: Members = {};
    for (const { parameter, property } of pathPropertiesOf(definition)[kind]) {
      const shown = row && isShown(definition, row, property) ? propertyIn(row, property) : undefined;
      put(values, parameter, shown ?? texts[parameter]);
    }
    if (pattern?.parameters.every(({ name, isRequired }) => !isRequired || values[name] !== undefined)) {
      hrefs.push(pattern.write(values));
    }
  }
  return hrefs;
}

function isShown(
  { main, access, linkedProperties }: CompiledDefinition,
  row: RowContext,
  property: string,
): boolean {
  if (access && showsAny(access.unreadable(row, row.context), [property])) return false;
  if (linkedProperties.some(({ properties }) => properties.includes(property))) return true;
  return main.fields.keyFor(property) !== undefined && row.data[property] !== undefined;
}
