import { isList, isRecord, textAt, valueAt } from './json';
import { expand, variablesOf } from './template';

/** A field's `choiceSource`. */
export interface Source {
  readonly href: string;
  readonly type: string;
  readonly value: string;
  readonly label: string;
}

export interface Choice {
  readonly value: string;
  readonly label: string;
}

export interface Found {
  readonly choices: readonly Choice[];
  readonly hasMore: boolean;
}

interface Page {
  readonly body: unknown;
  readonly members: readonly unknown[];
  readonly next: string | undefined;
}

const MAX_PAGES = 20;
const TIMEOUT = 8000;

/** Fetched pages, by media type and URL. All pickers share them, since many on a page offer the same collection. */
const pages = new Map<string, Promise<Page>>();

/** Reads a field's choices from a collection on the server. */
export class Collection {
  readonly #variables: readonly string[];

  constructor(private readonly source: Source) {
    this.#variables = variablesOf(source.href);
  }

  /** The server searches if the href is a template. Otherwise all is loaded and searched here. */
  async search(text: string): Promise<Found> {
    if (this.#variables.length) {
      const { members, next } = await this.#load(this.#searchUrl(text));
      return { choices: this.#choicesIn(members), hasMore: next !== undefined };
    }
    const choices: Choice[] = [];
    let hasMore = false;
    for await (const { members, next } of this.#pages()) {
      choices.push(...this.#choicesIn(members));
      hasMore = next !== undefined;
    }
    const matches = ({ value, label }: Choice) => value === text || folded(label).includes(folded(text));
    return { choices: choices.filter(matches), hasMore };
  }

  /** Finds the choice with this value. It tries the first page, a search, a guessed URL, and then page after page. */
  async find(value: string): Promise<Choice | undefined> {
    const among = (members: readonly unknown[]) =>
      this.#choicesIn(members).find((one) => one.value === value);
    const tryLoad = (url: string) => this.#load(url).catch(() => undefined);
    const first = (await tryLoad(this.#searchUrl('')))?.members ?? [];
    let found = among(first);
    for (const url of this.#lookups(value)) found ??= among((await tryLoad(url))?.members ?? []);
    const guess = this.#guessedUrl(first[0], value);
    if (guess) found ??= among([(await tryLoad(guess))?.body]);
    if (found) return found;
    for await (const { members } of this.#pages()) {
      found = among(members);
      if (found) break;
    }
    return found;
  }

  /** The URLs of searches that may find the member with this value. */
  #lookups(value: string): string[] {
    const { href, value: key } = this.source;
    if (this.#variables.includes(key)) return [expand(href, new Map([[key, value]]))];
    return this.#variables.length ? [this.#searchUrl(value)] : [];
  }

  /** If member 1 is at /people/1, member 7 may be at /people/7. The answer is checked, so a guess does no harm. */
  #guessedUrl(sibling: unknown, value: string): string | undefined {
    const self = textAt(sibling, '_links', 'self', 'href');
    const ending = `/${encodeURIComponent(textAt(sibling, this.source.value) ?? '')}`;
    return self?.endsWith(ending)
      ? `${self.slice(0, -ending.length)}/${encodeURIComponent(value)}`
      : undefined;
  }

  #searchUrl(text: string): string {
    const { href, value } = this.source;
    const name = this.#variables.find((one) => one !== value) ?? value;
    return expand(href, new Map([[name, text]]));
  }

  async *#pages(): AsyncIterable<Page> {
    let url: string | undefined = this.#searchUrl('');
    for (let count = 0; url !== undefined && count < MAX_PAGES; count++) {
      const page: Page = await this.#load(url);
      yield page;
      url = page.next;
    }
  }

  #load(url: string): Promise<Page> {
    const key = `${this.source.type} ${url}`;
    const page = pages.get(key) ?? fetchPage(url, this.source.type);
    pages.set(key, page);
    page.catch(() => pages.delete(key));
    return page;
  }

  #choicesIn(members: readonly unknown[]): Choice[] {
    return members.flatMap((member) => {
      const value = isRecord(member) ? textAt(member, this.source.value) : textAt(member);
      return value === undefined ? [] : [{ value, label: textAt(member, this.source.label) || value }];
    });
  }
}

async function fetchPage(url: string, type: string): Promise<Page> {
  const headers = { Accept: `${type}, application/json;q=0.9` };
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(TIMEOUT) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
  const body: unknown = await response.json();
  const next = textAt(body, '_links', 'next', 'href');
  return { body, members: membersOf(body), next: next && new URL(next, response.url).href };
}

/** The members in a response: a bare array, a HAL collection, or an object that wraps an array. */
function membersOf(body: unknown): unknown[] {
  const holder = valueAt(body, '_embedded') ?? body;
  return [body, valueAt(holder, 'item'), ...Object.values(isRecord(holder) ? holder : {})].find(isList) ?? [];
}

/** Text in lower case and without accents, for comparing: "Malmö" becomes "malmo". */
export const folded = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
