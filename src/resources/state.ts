import type { Members } from '../values/json';
import type { CompiledState } from './compiled-definition';
import { conceal } from './conceal';
import type { RowContext } from './rows';

/** The state that a view makes of a row. */
export function toRowState({ fields, embeddedFields }: CompiledState, row: RowContext): Members {
  const state = fields.toState(row);
  for (const { key, embed } of embeddedFields) state[key] &&= conceal(state[key], embed.view, true);
  return state;
}
