import { hasScheme } from '../../urls/encode';
import { isList } from '../../values/json';
import { memoByObject, memoByText } from '../../values/memo';
import { ByteWriter, Escapes } from '../shared/byte-writer';
import { Prepared } from '../shared/prepared';

/** HTML, with contents between its literals. Only this file makes it, so all else is escaped by construction. */
class Markup {
  constructor(
    readonly literals: readonly Prepared[],
    readonly contents: readonly Content[],
  ) {}
}
export type { Markup };

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
const ESCAPES = new Escapes((character) => ENTITIES[character] ?? character);

const prepare = memoByObject((literals: readonly string[]) => literals.map((text) => new Prepared(text)));

export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(prepare(literals), contents);
}

/** A writer that holds the content. */
export function written(content: Content, out = new ByteWriter()): ByteWriter {
  if (typeof content === 'string' || typeof content === 'number') {
    out.text(String(content), ESCAPES);
  } else if (content instanceof Markup) {
    let index = 0;
    for (const literal of content.literals) {
      out.add(literal);
      if (index < content.contents.length) written(content.contents[index++], out);
    }
  } else if (isList(content)) {
    for (const item of content) written(item, out);
  }
  return out;
}

const attributeOf = memoByText((name) => ({
  alone: trusted(` ${name}`),
  around: [new Prepared(` ${name}="`), new Prepared('"')],
}));

/** Each with a space in front. `true` writes the name alone; `false` and `undefined` write nothing. */
export function attributes(values: Readonly<Record<string, string | number | boolean | undefined>>): Markup {
  const all: Markup[] = [];
  for (const name in values) {
    const value = values[name];
    if (value === true) all.push(attributeOf(name).alone);
    else if (value !== undefined && value !== false) all.push(new Markup(attributeOf(name).around, [value]));
  }
  return markup`${all}`;
}

/** Markup that will be used many times, encoded once. */
export function flat(content: Markup): Markup {
  return trusted(written(content).toText());
}

/** For our own style sheet and script, and nothing else from outside this file. */
export function trusted(text: string): Markup {
  return new Markup([new Prepared(text)], []);
}

export function isSafeHref(href: string): boolean {
  return href[0] === '/' || !hasScheme(href) || /^(?:https?|mailto|tel):/i.test(href);
}

/** A link, or plain text when following the href could run code. */
export function anchor(href: string, label: Content, rel?: string): Markup {
  if (!isSafeHref(href)) {
    return markup`<span>${label}${label !== href && markup` <code>${href}</code>`}</span>`;
  }
  return rel === undefined
    ? markup`<a href="${href}">${label}</a>`
    : markup`<a rel="${rel}" href="${href}">${label}</a>`;
}

/** A CURIE's local name. A URI stays whole. */
export const withoutPrefix = (name: string): string => name.replace(/^[\w-]+:(?!\/)/, '');

/** `placedAt` and `placed_at` as "Placed at". A CURIE loses its prefix. */
export const humanize = memoByText((name) => {
  const words = withoutPrefix(name)
    .replace(
      /(\p{Ll})(\p{Lu})(?=\p{Ll})/gu,
      (_, last: string, first: string) => `${last} ${first.toLowerCase()}`,
    )
    .replace(/(?<=\p{L})[_.-](?=\p{L})/gu, ' ');
  return /^\p{L}[\p{L}\p{N} ]*$/u.test(words) ? words.charAt(0).toUpperCase() + words.slice(1) : name;
});
