import { put, type Members } from '../values/json';
import { memoByObject } from '../values/memo';
import { showsAny, type ProtectedField } from './access';
import type { CompiledState } from './compiled-definition';
import { conceal } from './conceal';
import { writeDay } from './days';
import type { FieldMap } from './field-map';
import { objectMaker } from './object-maker';
import { withRow, type Compute, type RowContext } from './rows';

/** The state that a view makes of a row, without the fields that this caller may not read. */
export function toRowState(
  { definition, fields, embeddedFields, dayKeys }: CompiledState,
  row: RowContext,
  hidden = definition.access?.unreadable(row, row.context),
): Members {
  const state = hidden?.length ? stateMaker(hidden)(fields)(row) : fields.toState(row);
  for (const { key, embed } of embeddedFields) {
    // The related rows would tell a key that is hidden.
    if (hidden && showsAny(hidden, embed.relation?.shownProperties ?? [])) Reflect.deleteProperty(state, key);
    else state[key] &&= conceal(state[key], embed.view, row.context, true);
  }
  for (const key of dayKeys) writeDay(state, key);
  return state;
}

/** For each combination of hidden fields, the function that makes a view's state without them. */
const stateMaker = memoByObject((hidden: readonly ProtectedField[]) =>
  memoByObject((fields: FieldMap): Compute<Members> => {
    const { declared, toState } = fields;
    // Two views may show one property under different keys.
    const keys = new Set(
      hidden.flatMap(({ key, properties }) =>
        declared ? key : [key, ...properties.map((property) => fields.keyFor(property))],
      ),
    );
    if (declared) {
      const shown = declared.filter(
        ({ key, source }) => !keys.has(key) && !(typeof source === 'string' && showsAny(hidden, [source])),
      );
      return objectMaker(
        shown.map(({ key, source }) => [key, typeof source === 'string' ? source : withRow(source)]),
      );
    }
    return (row) => {
      const [whole, state] = [toState(row), {}];
      for (const key in whole) if (!keys.has(key)) put(state, key, whole[key]);
      return state;
    };
  }),
);
