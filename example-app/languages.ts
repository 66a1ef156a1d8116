import type { Request } from 'express';
import { languageOf } from 'express-hypermedia';
import { ACCESS } from './german/access';
import { LIBRARY } from './german/library';
import { SHOP } from './german/shop';

const catalogues = new Map([['de', new Map(Object.entries({ ...LIBRARY, ...ACCESS, ...SHOP }))]]);

export const languages = ['en', ...catalogues.keys()];

export const translate = (text: string, language: string) => catalogues.get(language)?.get(text);

/** The library translates constant text. What a handler or a definition computes goes through this. */
export interface Reader {
  say: (text: keyof typeof SHOP, id?: number) => string;
}

export function readerOf(req: Request): Reader {
  const language = languageOf(req);
  return { say: (text, id) => (translate(text, language) ?? text).replace('{id}', String(id)) };
}
