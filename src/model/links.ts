import { isPlainHref, type Hrefs } from '../urls/hrefs';
import { isTemplate } from '../urls/template';
import { isDictionary, type Json } from '../values/json';
import { memoByText } from '../values/memo';
import { Mistake, show, within, wrongValue } from '../values/mistake';
import type { Link, LinkAttributes } from './resource';
import { toState } from './state';

const TEXT_ATTRIBUTES = ['title', 'name', 'type', 'hreflang'];
const URL_ATTRIBUTES = ['profile', 'deprecation'];

export const isRel = memoByText((rel) => /^[^\s"<>\\\p{Cc}\p{Cs}]+$/u.test(rel));

export function checkRel(rel: string): void {
  if (isRel(rel)) return;
  throw new Mistake('is not a valid rel. Use a name such as "line-items", a CURIE or a URI, with no spaces.');
}

export function toLink(given: unknown, hrefs: Hrefs, isSelf: boolean): Link {
  if (typeof given === 'string' && isPlainHref(given)) {
    return { href: hrefs.base + given, templated: false, attributes: undefined };
  }
  const members: Record<string, unknown> = isDictionary(given) ? given : { href: given };
  const { href: givenHref, templated: declared, ...rest } = members;
  const href = hrefText(givenHref);
  if (declared !== undefined && typeof declared !== 'boolean') {
    throw within(wrongValue(declared, 'true or false'), 'templated');
  }
  const templated = !isSelf && declared !== false && typeof givenHref === 'string' && isTemplate(href);
  if (declared && !templated && !isSelf && /[{}]/.test(href)) {
    throw new Mistake(`says it is templated, but ${show(href)} is not a valid RFC 6570 template.`);
  }
  return {
    href: templated ? hrefs.resolveTemplate(href) : hrefs.resolve(href),
    templated,
    attributes: toAttributes(rest, hrefs),
  };
}

export function hrefText(href: unknown): string {
  if (href instanceof URL) return href.href;
  if (typeof href === 'string' && href) return href;
  if (typeof href === 'function') throw wrongValue(href, 'its result: call the route, or use its .template');
  throw new Mistake(`has no href${href ? `, but ${show(href)}` : ''}. Give a string, a URL or { href }.`);
}

function toAttributes(given: Record<string, unknown>, hrefs: Hrefs): LinkAttributes | undefined {
  const entries = Object.entries(toState(given)).flatMap(([name, value]): [string, Json][] => {
    const isUrl = URL_ATTRIBUTES.includes(name);
    if (!isUrl && !TEXT_ATTRIBUTES.includes(name)) return [[name, value]];
    if (value === null) return [];
    if (typeof value !== 'string') throw within(wrongValue(value, isUrl ? 'a URL' : 'a string'), name);
    return [[name, isUrl ? hrefs.resolve(value) : value]];
  });
  return entries.length ? Object.fromEntries(entries) : undefined;
}
