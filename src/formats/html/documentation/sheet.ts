import type { ApiDescription } from '../../../model/api';
import type { DOCUMENTATION_MESSAGES } from '../../../words/documentation';
import type { Translate } from '../../../words/phrase';
import { anchor, attributes, markup, withoutPrefix, type Content, type Markup } from '../markup';

type Message = (typeof DOCUMENTATION_MESSAGES)[number];

/** What the parts of one documentation page share: its language, and the ids that have been given out. */
export class Sheet {
  readonly #ids = new Set<string>();
  /** Those of types and collections, which keep their ids for their headings. */
  readonly #types: ReadonlySet<string>;
  readonly #origin: string | undefined;

  constructor(
    { types, href }: ApiDescription,
    private readonly translate: Translate,
  ) {
    this.#types = new Set(types.flatMap(({ type, collection }) => [type, collection?.type ?? type]));
    this.#origin = /^https?:\/\/[^/]+/.exec(href)?.[0];
  }

  /** Without the origin, where that is the documentation's own. */
  shorten(href: string): string {
    return this.#origin && href.startsWith(`${this.#origin}/`) ? href.slice(this.#origin.length) : href;
  }

  /** A link, unless it is a template. */
  address(href: string): Markup {
    return href.includes('{') ? code(this.shorten(href)) : anchor(href, this.shorten(href));
  }

  /** Gives the first mention of each name an id, so that vocabulary terms and CURIEs can point at it. */
  idFor(name: string, isType = false): Markup {
    const id = withoutPrefix(name);
    const isFirst = !this.#ids.has(id) && (isType || !this.#types.has(name));
    if (isFirst) this.#ids.add(id);
    return attributes({ id: isFirst && id });
  }

  /** A link to the place where a type is described. */
  type(name: string): Content {
    return this.#types.has(name) ? anchor(`#${encodeURIComponent(withoutPrefix(name))}`, name) : name;
  }

  say(template: Message, values: Readonly<Record<string, Content>> = {}): Content {
    const pieces = this.translate(template).split(/\{(\w+)\}/);
    return pieces.map((piece, index) => {
      if (index % 2 === 0) return piece;
      return Object.hasOwn(values, piece) ? values[piece] : `{${piece}}`;
    });
  }

  table(headings: readonly Message[], rows: Content): Markup {
    return markup`<table class="reference"><thead><tr>${headings.map((heading) => markup`<th>${this.say(heading)}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
  }
}

export const code = (text: string): Markup => markup`<code>${text}</code>`;

/** Those that are there, with a dot between them. */
export function joined(notes: readonly Content[], separator = ' · '): Content {
  return notes.filter(Boolean).map((note, index) => [index > 0 && separator, note]);
}
