import { isDictionary, isList } from '../values/json';
import { isPhrase, UNTRANSLATED, type Phrase, type Translate } from '../words/phrase';
import { Problem, type ProblemDetails, type ProblemInit, type ProblemOptions } from './problem';

/** A `ProblemInit` with a phrase wherever it has words for the client. */
interface WordedInit {
  readonly status: number;
  readonly detail?: Phrase | undefined;
  readonly [extension: string]: unknown;
}

const wordings = new WeakMap<Problem, WordedInit>();

/** A problem of the library's own. It reads as English, and keeps its phrases for a client's language. */
export function wordedProblem(init: WordedInit, options?: ProblemOptions): Problem {
  const problem = new Problem(spelled(init, UNTRANSLATED) as ProblemInit, options);
  wordings.set(problem, init);
  return problem;
}

/**
 * A problem's members in a language. In a problem that the application made, only the title is translated, since the
 * rest may hold users' text.
 */
export function detailsIn(problem: Problem, translate: Translate): ProblemDetails {
  const { details } = problem;
  const worded = spelled(wordings.get(problem), translate) as Partial<ProblemDetails> | undefined;
  return { ...details, ...worded, title: translate(details.title) };
}

function spelled(value: unknown, translate: Translate): unknown {
  if (isPhrase(value)) return value.in(translate);
  if (isList(value)) return value.map((item) => spelled(item, translate));
  if (!isDictionary(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, spelled(member, translate)]));
}
