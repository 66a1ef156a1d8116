import { hasScheme } from '../../urls/encode';
import { isList } from '../../values/json';
import { memoByText } from '../../values/memo';

/** Text that is already HTML. Only this file makes it, so everything else is escaped by construction. */
class Markup {
  constructor(readonly text: string) {}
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
const SPECIAL = /[&<>"']/;

function escape(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '') : text;
}

function write(content: Content): string {
  if (typeof content === 'string') return escape(content);
  if (content instanceof Markup) return content.text;
  if (!isList(content)) return typeof content === 'number' ? String(content) : '';
  let text = '';
  for (const item of content) text += write(item);
  return text;
}

export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  let text = literals[0] ?? '';
  for (let index = 0; index < contents.length; index++) {
    text += write(contents[index]) + (literals[index + 1] ?? '');
  }
  return new Markup(text);
}

/** Each with a space in front. `true` writes the name alone; `false` and `undefined` write nothing. */
export function attributes(values: Readonly<Record<string, string | number | boolean | undefined>>): Markup {
  let text = '';
  for (const name in values) {
    const value = values[name];
    if (value === true) text += ` ${name}`;
    else if (value !== undefined && value !== false) text += ` ${name}="${write(value)}"`;
  }
  return new Markup(text);
}

/** Markup that will be used many times, as one string rather than a chain of pieces. */
export function flat({ text }: Markup): Markup {
  return new Markup(Buffer.from(text).toString());
}

/** For our own style sheet and script, and nothing else. */
export function trusted(text: string): Markup {
  return new Markup(text);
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
