import { Mistake } from '../values/mistake';

export const MAX_EMBED_DEPTH = 32;

export const embeddedTooDeep = (): Mistake =>
  new Mistake(`is embedded more than ${MAX_EMBED_DEPTH} levels deep. Link to it instead.`, RangeError);

export const cycleWithoutSelf = (): Mistake =>
  new Mistake('embeds itself and has no self link to stand in. Give it one.');
