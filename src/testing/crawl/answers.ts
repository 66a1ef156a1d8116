import { isList, valueAt } from '../../values/json';
import type { Client } from '../client';
import { isJsonType } from '../exchange';
import { attempt, describe, isAnswer, type Findings, type Outcome } from './findings';
import { succeeded, type Visit, type Walk } from './walk';

/** Further names of HAL, for which the same code writes the same document. */
const HAL_ALIASES = ['application/vnd.hal+json', 'application/json'];

/** Checks each answer of a walk by itself: that it succeeds, does so in every format, and fits the OpenAPI document. */
export async function checkAnswers(walk: Walk, findings: Findings): Promise<void> {
  const { client, options } = walk;
  let offered: string[] = [];
  for (const visit of walk.visits.values()) {
    const { path, outcome, withEmbeds } = visit;
    const negotiates =
      succeeded(outcome) &&
      outcome.entity &&
      /(?:^|,)\s*accept\s*(?:,|$)/i.test(outcome.response.headers.vary ?? '');
    // A server error may be that of one format alone.
    const hasCrashed = !isAnswer(outcome) || outcome.response.status >= 500;
    if ((negotiates || hasCrashed) && !offered.length) offered = await offeredAt(client, path);

    const others = new Map<string, Outcome>();
    for (const accept of negotiates || hasCrashed ? offered : []) {
      const isKnown = succeeded(outcome) && outcome.response.type === accept;
      const other = isKnown ? outcome : await attempt(client.get(path, { accept }));
      // Another part of the API may have other formats, and a long stream is refused in those that cannot stream.
      if (availableIn(other)?.includes(accept) !== false) others.set(accept, other);
      if (!isAnswer(other) && !isAnswer(outcome) && /timeout/i.test(other.message)) break;
    }

    const failures = [...others].flatMap(([type, other]) => failureOf(type, other) ?? []);
    if (succeeded(outcome) || (failures.length > 0 && failures.length < others.size)) {
      for (const failure of failures) findings.fault('format', path, failure);
    } else if (isBroken(client, visit)) {
      findings.fault('link', path, `${visit.source} ${describe(outcome)}.`);
    }
    if (withEmbeds && !(isAnswer(withEmbeds) && withEmbeds.response.status < 500)) {
      findings.fault('link', path, `When its embeds are asked for, it ${describe(withEmbeds)}.`);
    }
    // One wrong value differs in every format, so the first difference is enough.
    for (const answer of new Set([outcome, withEmbeds, ...others.values()].filter(succeeded))) {
      const difference = options.contract.differenceOf('GET', answer);
      if (difference === undefined) continue;
      findings.fault('schema', path, difference);
      break;
    }
  }
}

function isBroken(client: Client, { outcome, isGuess }: Visit): boolean {
  if (!isAnswer(outcome)) return true;
  const { status, headers } = outcome.response;
  // A redirect to another origin, such as a file store, is as far as a crawl goes.
  if (status < 400) return client.origin.pathOf(headers.location ?? '', outcome.path) !== undefined;
  return !isGuess || (status !== 400 && status !== 422 && status !== 404);
}

/** The API names its formats when it is asked for one that it does not have. */
async function offeredAt(client: Client, path: string): Promise<string[]> {
  const types =
    availableIn(await attempt(client.get(path, { accept: 'application/x.no-such-format' }))) ?? [];
  return types.includes('application/hal+json') ? types.filter((type) => !HAL_ALIASES.includes(type)) : types;
}

function availableIn(outcome: Outcome): string[] | undefined {
  const types =
    isAnswer(outcome) && outcome.response.status === 406 && valueAt(outcome.response.body, ['available']);
  if (isList(types)) return types.map(String);
  // JSON:API, Collection+JSON and HTML write their problems in shapes of their own.
  return types === false ? undefined : [];
}

function failureOf(accept: string, outcome: Outcome): string | undefined {
  if (!succeeded(outcome)) return `Asked for ${accept}, it ${describe(outcome)}.`;
  const { type, body } = outcome.response;
  if (type !== accept.replace(/;.*/, '')) return `Asked for ${accept}, it answers in ${type}.`;
  return isJsonType(type) && Buffer.isBuffer(body) ? `Its ${type} is not valid JSON.` : undefined;
}
