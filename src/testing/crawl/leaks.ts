import { queryPairs, splitUrl } from '../../urls/query';
import type { Answer } from '../client';
import type { Entity } from '../read/entity';
import { attempt, describe, isAnswer, some, type Findings, type Outcome } from './findings';
import { identityOf, succeeded, type Sighting, type Walk } from './walk';

const REFUSALS = [401, 403, 404, 410];

/** Another caller, and what their own crawl showed them. */
export class Stranger {
  /** The resources that answered them with success at their own URLs. */
  readonly #reached = new Set<string>();
  /** Each state that they saw, and each of its members, both alone and with the path of the answer. */
  readonly #seen = new Set<string>();

  constructor(
    /** As in `strangers[0]`. */
    readonly name: string,
    readonly walk: Walk,
  ) {
    for (const { path, outcome } of walk.visits.values()) {
      if (!succeeded(outcome)) continue;
      const self = walk.pathOf(outcome.entity?.self, outcome) ?? path;
      for (const one of [path, outcome.path, self]) this.#reached.add(identityOf(one));
    }
    for (const { entity, answer } of walk.sightings()) {
      this.#seen.add(JSON.stringify([entity.state]));
      for (const member of Object.entries(entity.state)) {
        this.#seen.add(JSON.stringify(member)).add(JSON.stringify([...member, splitUrl(answer.path).path]));
      }
    }
  }

  reached(path: string): boolean {
    return this.#reached.has(identityOf(path));
  }

  saw(...fact: unknown[]): boolean {
    return this.#seen.has(JSON.stringify(fact));
  }
}

/** Looks for what a stranger can read beyond their own resources. It sends only GET. */
export async function checkReading(caller: Walk, stranger: Stranger, findings: Findings): Promise<void> {
  const { name, walk } = stranger;
  const reported = new Set<string>();
  const report = (href: string, detail: string) => {
    if (!reported.has(href)) findings.fault('leak', href, detail);
    reported.add(href);
  };

  const [start] = walk.visits.values();
  if (start && !succeeded(start.outcome) && walk.client.hasCredentials) {
    const detail = `To ${name}, the start ${describe(start.outcome)}, so they may not be signed in.`;
    findings.undecided('leak', start.path, detail);
  }

  // Their own pages may hold rows that are refused to them at their URLs: the list or the embed lacks the item's rule.
  for (const visit of walk.visits.values()) {
    const refusalOf = ({ self = '', entity, answer }: Sighting) => {
      const [theirs, callers] = [walk.visits.get(self)?.outcome, caller.visits.get(self)?.outcome];
      const isRefused = isAnswer(theirs) && REFUSALS.includes(theirs.response.status);
      // A URL that answers nobody is a broken link.
      const isBroken = callers !== undefined && !succeeded(callers);
      return isRefused && !isBroken && entity !== answer.entity && hasState(entity) ? [{ self, theirs }] : [];
    };
    const refused = walk.sightingsIn(visit).flatMap(refusalOf);
    if (!refused[0]) continue;
    const rows = some([...new Set(refused.map(({ self }) => self))]);
    report(
      visit.path,
      `${name} is shown ${rows} here, as a member or an embed, though ${refused[0].self} itself ${describe(refused[0].theirs)} to them.`,
    );
  }

  if (walk.limitReached) return;
  const callersRows = new Set(
    caller.sightings().map(({ self, entity }) => self ?? JSON.stringify(entity.state)),
  );
  for (const visit of caller.visits.values()) {
    const { path, outcome } = visit;
    // A download may be a redirect to a signed URL of a file store. That is not followed, but it gives the file away.
    const file = redirectOf(outcome);
    if (file && !walk.visits.has(path) && file === redirectOf(await attempt(walk.client.get(path)))) {
      report(
        path,
        `${name} is redirected to ${file} as the caller is, though their own crawl never reached it.`,
      );
    }
    if (!succeeded(outcome) || stranger.reached(path)) continue;
    const probe = await walk.visit(visit);
    if (!isAnswer(probe.outcome) || probe.outcome.response.status >= 500) {
      findings.undecided('leak', path, `To ${name}, it ${describe(probe.outcome)}, which is not a refusal.`);
    } else if (succeeded(probe.outcome) && (await isSameResource(caller, outcome, stranger, probe.outcome))) {
      report(
        path,
        `${name} can read it, though their own crawl never reached it. ${visit.source} led the caller here.`,
      );
    } else {
      // One URL may rightly give each caller a list of their own. What counts is whose rows are in it.
      const rows = walk.sightingsIn(probe).flatMap(({ self, entity, answer }) => {
        const row = self ?? JSON.stringify(entity.state);
        const isTheirs = self === undefined ? stranger.saw(entity.state) : stranger.reached(self);
        return entity !== answer.entity && hasState(entity) && callersRows.has(row) && !isTheirs ? row : [];
      });
      if (rows.length) {
        report(
          path,
          `${name} is shown ${some([...new Set(rows)])} here, which their own crawl never reached.`,
        );
      }
    }
  }
}

/** Where a redirect that was not followed leads, without the query, since a signature differs each time. */
const redirectOf = (outcome: Outcome) =>
  isAnswer(outcome) && outcome.response.status >= 300
    ? outcome.response.headers.location?.replace(/\?.*/s, '')
    : undefined;

const hasState = ({ state }: Entity) => Object.keys(state).length > 0;

/** Whether the stranger got what the caller did, and not a sign-in page or a resource of their own. */
async function isSameResource(
  caller: Walk,
  ours: Answer,
  stranger: Stranger,
  theirs: Answer,
): Promise<boolean> {
  if (stranger.reached(stranger.walk.pathOf(theirs.entity?.self, theirs) ?? theirs.path)) return false;
  if (ours.entity && theirs.entity) return hasSameState(ours.entity, theirs.entity, stranger, theirs.path);
  if (ours.path !== theirs.path || ours.response.type !== theirs.response.type) return false;
  if (ours.response.text === theirs.response.text) {
    return ours.response.text !== '' && ours.response.text !== '[]';
  }
  // A file that is made for each request, with the time in it, differs for the caller too.
  const again = await attempt(caller.client.get(ours.path));
  return succeeded(again) && again.response.text !== ours.response.text;
}

/** The stranger may be shown fewer fields, and some values change with each request, so the two need not be equal. */
function hasSameState(ours: Entity, theirs: Entity, stranger: Stranger, path: string): boolean {
  const common = Object.entries(theirs.state).filter(([key]) => Object.hasOwn(ours.state, key));
  const equal = common.filter(([key, value]) => JSON.stringify(value) === JSON.stringify(ours.state[key]));
  if (ours.members) {
    // Counts, the query's own values and constants say nothing of the caller's list.
    const asked = queryPairs(path).map(([, value]) => value);
    return equal.some(
      ([key, value]) => typeof value === 'string' && !asked.includes(value) && !stranger.saw(key, value),
    );
  }
  if (common.some(([key]) => key === 'id')) return equal.some(([key]) => key === 'id');
  const news = equal.filter(([key, value]) => !stranger.saw(key, value, splitUrl(path).path));
  const otherTexts = common.filter((member) => typeof member[1] === 'string' && !equal.includes(member));
  return news.length > 0 && equal.length > otherTexts.length;
}
