import type { Request } from 'express';
import { JsonLayout } from '../../formats/shared/json-layout';
import type { ProblemDetails } from '../../model/problem';
import { StateConverter, type Replacer } from '../../model/state';
import { isList } from '../../values/json';

/* Express's own `json replacer`, `json spaces` and `json escape`, read as `JSON.stringify` reads them. */

const PROBLEM_MEMBERS = ['type', 'title', 'status', 'detail', 'instance'];
/** The members of our own problems. They are kept when `json replacer` is a list of keys that lacks them. */
const ERROR_MEMBERS = ['errors', 'pointer', 'detail', 'available'];
const JSON_TYPE = /^[^;]*[/+]json\s*(?:;|$)/i;

export function replacerFor(req: Request): Replacer | undefined {
  const replacer: unknown = req.app.get('json replacer');
  if (isList(replacer)) return replacer.map(String);
  return typeof replacer === 'function' ? (replacer as Replacer) : undefined;
}

const PLAIN = new StateConverter();

/** Turns state into the JSON that this application sends. */
export function stateConverterFor(req: Request): StateConverter {
  const replacer = replacerFor(req);
  return replacer ? new StateConverter(replacer) : PLAIN;
}

/**
 * Applies `json replacer` to a problem's extension members, which may hold rows, but not to the standard
 * ones.
 */
export function withoutHidden(details: ProblemDetails, req: Request): ProblemDetails {
  const replacer = replacerFor(req);
  if (!replacer) return details;
  const members = Object.entries(details);
  const standard = members.filter(([name]) => PROBLEM_MEMBERS.includes(name));
  const extensions = members.filter(([name]) => !PROBLEM_MEMBERS.includes(name));
  const converter = new StateConverter(isList(replacer) ? [...replacer, ...ERROR_MEMBERS] : replacer);
  return {
    ...Object.fromEntries(standard),
    ...converter.convert(Object.fromEntries(extensions)),
  } as ProblemDetails;
}

/** Applies `json spaces` and `json escape` to one document. `undefined` when neither changes its text. */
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
