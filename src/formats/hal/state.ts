import type { JsonObject } from '../../values/json';
import { memoByText } from '../../values/memo';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKey } from '../shared/prepared';
import { ReservedKeys } from '../shared/reserved-keys';

/** Ketting reads `_templates` in plain HAL too, so both formats reserve it. */
export const CONTROLS = ['_links', '_embedded', '_templates'];
export const RESERVED = new ReservedKeys(CONTROLS);

export const stateKey = memoByText((key) => prepareKey(RESERVED.escape(key)));

export function writeState(out: JsonWriter, state: JsonObject): void {
  for (const key in state) out.add(stateKey(key)).value(state[key] ?? null);
}
