import type { FieldError } from '../../schema/check/validation-error';
import { fromControl } from '../../schema/input/controls';
import type { Shape } from '../../schema/shape/shape';
import { isList, jsonType, parsePointer, valueAt } from '../../values/json';
import { formatPath } from '../../values/usage-error';
import type { Comparison } from './compare';
import type { Shown } from './shown';

/**
 * Throws a `TypeError` if the schema refused a value of the row's own, which the client did not change, for its type.
 * That happens where a transform changes the type: the schema takes `"a,b"`, and the row has `['a', 'b']`.
 */
export function refuseMistypedRow(errors: readonly FieldError[], whole: Comparison, shown: Shown): void {
  const { form, shape: root } = shown.routed;
  for (const { pointer } of errors) {
    const steps = parsePointer(decodeURIComponent(pointer.slice(1)));
    if (steps[0] === undefined || !shown.stored(steps[0], false).isOwn) continue;
    const path: (string | number)[] = [];
    let comparison: Comparison | undefined = whole;
    for (const step of steps) {
      const isIndex = isList(valueAt(whole.value, path));
      if (comparison?.isChanged) {
        comparison = isIndex ? comparison.items?.[Number(step)]?.[0] : comparison.members?.get(step);
      }
      path.push(isIndex ? Number(step) : step);
    }
    const [value, shape] = [valueAt(whole.value, path), root.at(path)];
    if (comparison?.isChanged !== false || !shape || !hasWrongType(value, shape)) continue;
    throw new TypeError(
      `resourceRouter: forms.${form.name} cannot take the row's own ${formatPath(path)}, which is of the type ${jsonType(value)} where the schema takes ${shape.types.join(' or ')}. Give the form values, with this field as a client sends it.`,
    );
  }
}

function hasWrongType(shown: unknown, shape: Shape): boolean {
  if (shown === undefined || shown === null || !shape.types.length) return false;
  const type = jsonType(fromControl(shown, shape, false));
  return !shape.types.some((one) => one === type || (one === 'integer' && type === 'number'));
}
