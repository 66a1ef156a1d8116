import { isDictionary, isList } from '../../values/json';
import { checkOptions, FLAG, FUNCTION, NAME, NAMES, rule, wholeNumber } from '../../values/options';
import { show } from '../../values/usage-error';
import { clientOf, type Browser } from '../browse';
import { leavesOrigin } from '../resource';
import { checkAnswers } from './answers';
import { Contract } from './contract';
import { checkEdits } from './edits';
import { Findings, type Fault } from './findings';
import { checkWriting } from './leaking-forms';
import { checkReading, Stranger } from './leaks';
import { checkPaging } from './paging';
import { succeeded, Walk } from './walk';

export interface CrawlOptions {
  /** The API's entry point, where the caller and each stranger begin. @default '/' */
  start?: string | undefined;
  /** The most URLs that one caller's crawl visits. @default 1000 */
  limit?: number | undefined;
  /** Other callers of the same API, such as a user of another tenant, or one who is not signed in. */
  strangers?: readonly Browser[] | undefined;
  /**
   * Also submits forms: the caller's PUT and PATCH forms untouched, and as each stranger every form that they are not
   * offered. Where that is not refused, data is changed or deleted, so use it only on test data.
   * @default false
   */
  writes?: boolean | undefined;
  /**
   * Names in the state that any write may change, at any depth.
   * @example ['updatedAt', 'revision']
   */
  ignore?: readonly string[] | undefined;
  /**
   * Valid values for a stranger's submissions, by the form's name, where the crawl cannot make them up.
   * @example { pay: { card: '4242424242424242' } }
   */
  values?: Readonly<Record<string, object>> | undefined;
  /**
   * Says which links are not to be followed, and which forms not to be submitted.
   * @example (href) => href === '/sign-out'
   */
  skip?: ((href: string, method: string) => boolean) | undefined;
}

export interface CrawlResult {
  /** The path and query of each URL that the caller's crawl visited, in order. */
  readonly visited: string[];
  /** What is wrong. A sound API has none. */
  readonly faults: Fault[];
  /** Checks that proved nothing, such as a stranger's submission that was refused for its body. */
  readonly inconclusive: Fault[];
  /**
   * The visited resources, other than lists, that a stranger's own links lead to as well. A crawl takes those for
   * public, so check that nothing private is among them.
   */
  readonly shared: string[];
  /** Whether `limit` ended a crawl while it still had links to follow. */
  readonly limitReached: boolean;
}

const RULES = {
  start: NAME,
  limit: wholeNumber(1),
  strangers: rule('an array of what browse() returns', (value) => isList(value) && value.every(clientOf)),
  writes: FLAG,
  ignore: NAMES,
  values: rule(
    'an object of objects',
    (value) => isDictionary(value) && Object.values(value).every(isDictionary),
  ),
  skip: FUNCTION,
};

/**
 * Follows every link that a caller is given, within the origin, and reports broken links, failing formats, answers that
 * differ from the OpenAPI document, wrong paging and what strangers can reach. Without `writes` it sends only GET.
 *
 * @example
 * const { faults } = await crawl(ann, { strangers: [bob], writes: true });
 * expect(faults).toEqual([]);
 */
export async function crawl(browser: Browser, options: CrawlOptions = {}): Promise<CrawlResult> {
  const client = clientOf(browser);
  if (!client) {
    throw new TypeError(`crawl: the first argument is ${show(browser)}. Give what browse() returns.`);
  }
  checkOptions('crawl', options, RULES);
  const { start = '/', limit = 1000, writes = false, ignore = [], values = {}, skip = () => false } = options;
  const startPath = client.origin.pathOfGiven(start);
  if (startPath === undefined) throw leavesOrigin('crawl', start);

  const findings = new Findings();
  const settings = { limit, skip, contract: new Contract(client, findings, skip) };
  const caller = await new Walk(client, settings).from(startPath);
  requireResource(caller, startPath, findings);
  await checkAnswers(caller, findings);
  checkPaging(caller, findings);

  const strangers: Stranger[] = [];
  for (const [index, other] of (options.strangers ?? []).flatMap((one) => clientOf(one) ?? []).entries()) {
    const stranger = new Stranger(`strangers[${index}]`, await new Walk(other, settings).from(startPath));
    strangers.push(stranger);
    await checkReading(caller, stranger, findings);
  }

  // Writes come after all reading, so that what they change cannot pass for a fault of another kind.
  if (writes) {
    if (!caller.sightings().some(({ entity }) => entity.forms.length)) {
      findings.undecided(
        'edit',
        startPath,
        'The crawl saw no form. If the API has any, offer a format such as halForms().',
      );
    }
    await checkEdits(caller, ignore, findings);
    await checkWriting(caller, strangers, { ignore, values }, findings);
  }

  const stopped = [{ name: 'the caller', walk: caller }, ...strangers].filter(
    ({ walk }) => walk.limitReached,
  );
  // An empty list of faults is read as "nothing leaks", which an unfinished crawl must not claim.
  for (const { name } of strangers.length ? stopped : []) {
    const detail = `The crawl of ${name} stopped at the limit of ${limit} URLs, so leaks may have been missed. Raise "limit", use fewer rows, or "skip" an endless chain of links.`;
    findings.fault('limit', startPath, detail);
  }
  const isShared = (path: string) => strangers.some((stranger) => stranger.reached(path));
  return {
    visited: [...caller.visits.keys()],
    faults: findings.faults,
    inconclusive: findings.inconclusive,
    shared: [...caller.visits.values()]
      .filter(({ path, outcome }) => succeeded(outcome) && !outcome.entity?.members && isShared(path))
      .map(({ path }) => path),
    limitReached: stopped.length > 0,
  };
}

/** A crawl that could read nothing must not pass for one that found nothing wrong. */
function requireResource({ visits }: Walk, start: string, findings: Findings): void {
  const outcome = visits.get(start)?.outcome;
  if (!succeeded(outcome) || outcome.entity) return;
  const detail = `The start answers in ${outcome.response.type || 'no format'}, in which the crawl finds no links. Give the API's entry point as "start".`;
  findings.fault('link', start, detail);
}
