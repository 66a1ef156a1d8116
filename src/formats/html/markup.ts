import { hasScheme } from '../../urls/encode';
import { isList } from '../../values/json';
import { memoByObject, memoByText } from '../../values/memo';
import { ByteWriter, Escapes } from '../shared/byte-writer';
import { Prepared } from '../shared/prepared';

/** A piece of HTML: trusted literals, with contents between them. Any plain string among the contents is escaped. */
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

/** Writes the content as bytes, escaping its strings, and returns the writer. */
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

/** HTML attributes, each with a space in front. `true` writes the name alone; `false` and `undefined` write nothing. */
export function attributes(values: Readonly<Record<string, string | number | boolean | undefined>>): Markup {
  const all: Markup[] = [];
  for (const name in values) {
    const value = values[name];
    if (value === true) all.push(attributeOf(name).alone);
    else if (value !== undefined && value !== false) all.push(new Markup(attributeOf(name).around, [value]));
  }
  return markup`${all}`;
}

/** Encodes markup ahead of time, for a piece that is written many times. */
export function flat(content: Markup): Markup {
  return trusted(written(content).toText());
}

/** Text that is written without escaping. Use it only for the library's own style sheet and script. */
export function trusted(text: string): Markup {
  return new Markup([new Prepared(text)], []);
}

/** False for an href such as `javascript:…` or `data:…`, which could run code. */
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

/** An href as the page shows it: without the origin, where that is the origin of `base`. */
export function shortHref(href: string, base: string): string {
  const origin = /^https?:\/\/[^/]+/.exec(base)?.[0];
  return origin && href.startsWith(`${origin}/`) ? href.slice(origin.length) : href;
}
