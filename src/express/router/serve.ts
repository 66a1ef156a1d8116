import type { Steps } from '../../values/steps';
import type { Call } from './exchange';
import type { QueryValues } from './query';

/** Answers one request. */
export type Serve = (call: Call, asked: QueryValues) => Steps<void>;
