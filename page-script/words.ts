import { fill, type Words } from '../src/formats/html/words';

const words = JSON.parse(document.body.dataset.words ?? '{}') as Words;

export const say = (name: keyof Words, values: Record<string, string | number> = {}) =>
  fill(words[name], values);

export const requestFailed = (error: unknown) =>
  say('requestFailed', { reason: error instanceof Error ? error.message : String(error) });
