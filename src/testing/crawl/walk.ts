import { changeQuery } from '../../urls/query';
import { withoutVariables } from '../../urls/template';
import { show } from '../../values/usage-error';
import type { Answer, Client } from '../client';
import { isSuccess } from '../exchange';
import { entitiesIn, hrefOf, type Entity } from '../read/entity';
import { requestFor } from '../submission';
import type { Contract } from './contract';
import { attempt, isAnswer, type Outcome } from './findings';

/** A URL to visit, and how the crawl came to it. */
interface Lead {
  readonly path: string;
  /** As in `The link "next" of /orders`. */
  readonly source: string;
  /** It is a template or a search with nothing filled in, which the server may well refuse. */
  readonly isGuess: boolean;
}

export interface Visit extends Lead {
  readonly outcome: Outcome;
  /** The same resource with every embed asked for, if it has embeds to ask for. */
  readonly withEmbeds: Outcome | undefined;
}

/** An entity, with the answer that it was found in. */
export interface Sighting {
  readonly entity: Entity;
  readonly answer: Answer;
  /** Where its `self` link leads, if it has one on this origin. */
  readonly self: string | undefined;
}

export interface WalkOptions {
  readonly limit: number;
  readonly skip: (href: string, method: string) => boolean;
  readonly contract: Contract;
}

const PAGING_RELS = ['self', 'first', 'prev', 'previous', 'next', 'last'];
/** Parameters that choose how a resource is shown, and not which one. */
const PRESENTATION = new Map(['embed', 'include', 'fields'].map((name) => [name, undefined]));

export const identityOf = (path: string): string => changeQuery(path, PRESENTATION);
export const succeeded = (outcome: Outcome | undefined): outcome is Answer =>
  isAnswer(outcome) && isSuccess(outcome.response);

/** All that one caller can reach by following links, breadth first. It sends only GET. */
export class Walk {
  readonly visits = new Map<string, Visit>();
  /** Whether links were left unfollowed because of the limit. */
  limitReached = false;

  constructor(
    readonly client: Client,
    readonly options: WalkOptions,
  ) {}

  async from(start: string): Promise<this> {
    const { limit, skip } = this.options;
    const leads = new Map<string, Lead>([[start, { path: start, source: 'The start', isGuess: false }]]);
    const pages = new Set<string>();
    // A Map's iterator also gives what is added on the way.
    for (const lead of leads.values()) {
      this.limitReached = this.visits.size === limit;
      if (this.limitReached) break;
      const visit = await this.visit(lead);
      this.visits.set(lead.path, visit);
      // Cursors may differ each time, so `prev` and `next` could lead between two pages for ever.
      const page = succeeded(visit.outcome) ? this.pageKeyOf(visit.outcome) : undefined;
      if (page !== undefined && pages.has(page)) continue;
      if (page !== undefined) pages.add(page);
      for (const sighting of this.sightingsIn(visit)) {
        for (const next of await this.#leadsOf(sighting)) {
          const known = leads.get(next.path);
          if (known ? !known.isGuess || next.isGuess : skip(next.path, 'GET')) continue;
          leads.set(next.path, next);
          const earlier = this.visits.get(next.path);
          if (earlier) this.visits.set(next.path, { ...earlier, ...next });
        }
      }
    }
    return this;
  }

  async visit(lead: Lead): Promise<Visit> {
    const outcome = await attempt(this.client.get(lead.path));
    if (isAnswer(outcome)) await this.options.contract.discover(outcome);
    const rels = succeeded(outcome) ? this.#embeddable(outcome) : [];
    // Unlike `?embed=`, this header may name a rel that cannot be embedded.
    const headers = { 'prefer-push': rels.join(', ') };
    const withEmbeds = rels.length ? await attempt(this.client.get(lead.path, headers)) : undefined;
    return { ...lead, outcome, withEmbeds };
  }

  /** Every entity in a visit's answers. */
  sightingsIn({ outcome, withEmbeds }: Visit): Sighting[] {
    return [outcome, withEmbeds].filter(succeeded).flatMap((answer) =>
      (answer.entity ? entitiesIn(answer.entity) : []).map((entity) => ({
        entity,
        answer,
        self: this.pathOf(entity.self, answer),
      })),
    );
  }

  sightings(): Sighting[] {
    return [...this.visits.values()].flatMap((visit) => this.sightingsIn(visit));
  }

  pathOf(href: string | undefined, { path }: Answer): string | undefined {
    return href === undefined ? undefined : this.client.origin.pathOf(href, path);
  }

  /** What two URLs have in common if they give the same page of the same list. `undefined` for any other answer. */
  pageKeyOf(answer: Answer): string | undefined {
    const { members, links = [] } = answer.entity ?? {};
    const list = this.pathOf(hrefOf(links, 'first'), answer);
    if (list === undefined || !members?.length) return undefined;
    return JSON.stringify([list, members.map(({ self, state }) => self ?? state)]);
  }

  #embeddable({ entity, path, response }: Answer): string[] {
    if (!entity || !/prefer-push/i.test(response.headers.vary ?? '')) return [];
    const linked = [entity, ...(entity.members ?? [])].flatMap(({ links }) => links.map(({ rel }) => rel));
    const rels = new Set([...linked, ...this.options.contract.embedsAt(path)]);
    return [...rels].filter((rel) => !PAGING_RELS.includes(rel) && /^[\w:/#.~%-]+$/.test(rel));
  }

  async #leadsOf({ entity, answer, self = answer.path }: Sighting): Promise<Lead[]> {
    const leads: Lead[] = [];
    const place =
      entity === answer.entity || self === answer.path ? answer.path : `${self} in ${answer.path}`;
    const add = (href: string | undefined, what: string, isGuess: boolean) => {
      const path = this.pathOf(href, answer);
      if (path !== undefined) leads.push({ path, source: `${what} of ${place}`, isGuess });
    };
    for (const { rel, href, templated = false } of entity.links) {
      add(templated ? withoutVariables(href) : href, `The link ${show(rel)}`, templated);
    }
    for (const form of entity.forms) {
      const target = form.method === 'GET' ? this.pathOf(form.target, answer) : undefined;
      if (target !== undefined) {
        const { path } = await requestFor(form, target, {}, {});
        leads.push({ path, source: `The form ${show(form.name)} of ${place}`, isGuess: true });
      }
      for (const { href } of form.fields.flatMap(({ choiceSource }) => choiceSource ?? [])) {
        add(withoutVariables(href), `The link to choices in the form ${show(form.name)}`, href.includes('{'));
      }
    }
    return leads;
  }
}
