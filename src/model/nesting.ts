import { UsageError } from '../values/usage-error';

export const MAX_EMBED_DEPTH = 32;

export const embeddedTooDeep = (): UsageError =>
  new UsageError(`is embedded more than ${MAX_EMBED_DEPTH} levels deep. Link to it instead.`, RangeError);

export const cycleWithoutSelf = (): UsageError =>
  new UsageError('embeds itself and has no self link to stand in. Give it one.');
