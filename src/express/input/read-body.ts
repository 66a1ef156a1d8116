import { isDeepStrictEqual } from 'node:util';
import type { Request } from 'express';
import { refuseUnreadable } from '../../model/invalid';
import type { Expected } from '../../schema/input/expected';
import { isRecord, ownMember, put } from '../../values/json';
import { asyncMiddleware, type Middleware } from '../middleware';
import type { Body } from './body';
import type { BodyOptions } from './body-options';
import { bodyReceiver } from './body-receiver';
import { unsupportedType } from './unsupported-type';

const JSON_PATCH = 'application/json-patch+json';
const MERGE_PATCH = 'application/merge-patch+json';

/** Leaves plain state in `req.body`, whichever enabled format it came in. An empty body gives `{}`. */
export function readBody(options: BodyOptions = {}): Middleware {
  const receive = bodyReceiver('readBody', options, { trustsEarlierParser: true });
  return asyncMiddleware('readBody', async (req, res) => takeState(req, await receive(req, res), undefined));
}

/** Puts the body's state in `req.body`, and gives it. Throws whatever the body was refused with. */
export function takeState(req: Request, body: Body, expected: Expected | undefined): unknown {
  if (req.method === 'PATCH' && body.type === JSON_PATCH && !takesOperations(expected)) {
    throw unsupportedType(req, [MERGE_PATCH]);
  }
  const state = refuseUnreadable('body', () =>
    body.isTaken ? withExpected(req.body, body, expected) : body.read(expected),
  );
  body.isTaken = true;
  return (req.body = state);
}

/** A JSON Patch (RFC 6902) is a list of operations. We do not apply one, but a schema for a list may check it. */
const takesOperations = (expected: Expected | undefined) =>
  !expected?.types.length || expected.types.includes('array');

/**
 * For `validate` after `readBody`. A schema can change how a document is read: it may ask for a link as input,
 * or for a part as a file. This adds those members, unless middleware in between has changed them.
 */
function withExpected(state: unknown, body: Body, expected: Expected | undefined): unknown {
  if (!expected || !isRecord(state)) return state;
  const [plain, asked] = [body.read(undefined), body.read(expected)];
  if (plain === asked || !isRecord(plain) || !isRecord(asked)) return state;
  const result = { ...state };
  for (const [name, value] of Object.entries(asked)) {
    if (isDeepStrictEqual(ownMember(state, name), ownMember(plain, name))) put(result, name, value);
  }
  return result;
}
