import { put, type Members } from '../values/json';
import { memoByObject } from '../values/memo';
import type { ProtectedField } from './access';
import type { CompiledState } from './compiled-definition';
import { conceal } from './conceal';
import type { FieldMap } from './field-map';
import { objectMaker } from './object-maker';
import { withRow, type Compute, type RowContext } from './rows';

/** The state that a view makes of a row, without the fields that this caller may not read. */
export function toRowState(
  { definition, fields, embeddedFields }: CompiledState,
  row: RowContext,
  hidden = definition.access?.unreadable(row, row.context),
): Members {
  const state = hidden?.length ? stateMaker(hidden)(fields)(row) : fields.toState(row);
  for (const { key, embed } of embeddedFields)
    state[key] &&= conceal(state[key], embed.view, row.context, true);
  return state;
}

/** For each combination of hidden fields, the function that makes a view's state without them. */
const stateMaker = memoByObject((hidden: readonly ProtectedField[]) =>
  memoByObject(({ declared, toState }: FieldMap): Compute<Members> => {
    const isHidden = (key: string, source?: unknown) =>
      hidden.some((field) => field.key === key || (source !== undefined && field.property === source));
    if (declared) {
      // A view may show the same property under another key.
      const shown = declared.filter(({ key, source }) => !isHidden(key, source));
      return objectMaker(
        shown.map(({ key, source }) => [key, typeof source === 'string' ? source : withRow(source)]),
      );
    }
    return (row) => {
      const [whole, state] = [toState(row), {}];
      for (const key in whole) if (!isHidden(key)) put(state, key, whole[key]);
      return state;
    };
  }),
);
