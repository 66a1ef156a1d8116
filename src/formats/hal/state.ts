import { memoByText } from '../../values/memo';
import { prepareKey } from '../shared/prepared';
import { ReservedKeys } from '../shared/reserved-keys';

/** Ketting reads `_templates` in plain HAL too, so both formats reserve it. */
export const CONTROLS = ['_links', '_embedded', '_templates'];
export const RESERVED = new ReservedKeys(CONTROLS);

export const stateKey = memoByText((key) => prepareKey(RESERVED.escape(key)));
