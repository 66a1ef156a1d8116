import type { ApiDescription } from '../../../model/api';
import type { DOCUMENTATION_MESSAGES } from '../../../words/documentation';
import { withoutPrefix } from '../../../words/humanize';
import type { Translate } from '../../../words/phrase';
import { anchor, attributes, markup, shortHref, type Content, type Markup } from '../markup';

type Message = (typeof DOCUMENTATION_MESSAGES)[number];

/** What the parts of one documentation page share: its language, and the ids that have been given out. */
export class Sheet {
  readonly #ids = new Set<string>();
  /** The names of types and collections. Their ids are reserved for their headings. */
  readonly #types: ReadonlySet<string>;
  readonly #href: string;

  constructor(
    { types, href }: ApiDescription,
    private readonly translate: Translate,
  ) {
    this.#types = new Set(types.flatMap(({ type, collection }) => [type, collection?.type ?? type]));
    this.#href = href;
  }

  shorten(href: string): string {
    return shortHref(href, this.#href);
  }

  /** An href as a link, or as code if it is a template and so cannot be followed. */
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

  /** Translates a message, and fills its placeholders with text or markup. */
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

/** Joins the notes with a separator, leaving out the empty ones. */
export function joined(notes: readonly Content[], separator = ' · '): Content {
  return notes.filter(Boolean).map((note, index) => [index > 0 && separator, note]);
}
