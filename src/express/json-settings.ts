import type { Request } from 'express';
import { JsonLayout } from '../formats/shared/json-layout';
import type { Replacer } from '../model/state';
import { isList } from '../values/json';

/* Express's own `json replacer`, `json spaces` and `json escape`, read as `JSON.stringify` reads them. */

const JSON_TYPE = /^[^;]*[/+]json\s*(?:;|$)/i;

export function replacerFor(req: Request): Replacer | undefined {
  const replacer: unknown = req.app.get('json replacer');
  if (isList(replacer)) return replacer.map(String);
  return typeof replacer === 'function' ? (replacer as Replacer) : undefined;
}

/** For one document. `undefined` when its text is to be sent as it is. */
export function layoutFor({ app }: Request, mediaType: string): JsonLayout | undefined {
  const spaces = app.get('json spaces') as string | number | undefined;
  const escapes = Boolean(app.get('json escape'));
  if ((!spaces && !escapes) || !JSON_TYPE.test(mediaType)) return undefined;
  const indent = JSON.stringify([0], undefined, spaces).slice(2, -3);
  return new JsonLayout(indent, escapes);
}

/** A whole document's text, as the application wants its JSON. */
export function laidOut(req: Request, mediaType: string, text: string): string {
  return layoutFor(req, mediaType)?.apply(text) ?? text;
}
