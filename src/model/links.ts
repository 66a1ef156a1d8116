import { isEncoded } from '../urls/encode';
import type { Hrefs } from '../urls/hrefs';
import { isTemplate, withoutVariables } from '../urls/template';
import { isDictionary, ownMember, put, type Json } from '../values/json';
import { memoByText } from '../values/memo';
import { UsageError, show, within, wrongValue } from '../values/usage-error';
import type { Link, LinkAttributes } from './resource';
import { toState } from './state';

const TEXT_ATTRIBUTES = ['title', 'name', 'type', 'hreflang'];

const isRel = memoByText((rel) => /^[^\s"<>\\\p{Cc}\p{Cs}]+$/u.test(rel));

export function checkRel(rel: string): void {
  if (isRel(rel)) return;
  throw new UsageError(
    'is not a valid rel. Use a name such as "line-items", a CURIE or a URI, with no spaces.',
  );
}

export function bareLink(href: string): Link {
  return { href, templated: false, attributes: undefined };
}

export function toLink(given: unknown, hrefs: Hrefs, isSelf: boolean): Link {
  if (!isDictionary(given)) return linkTo(given, undefined, hrefs, isSelf);
  const { href, templated } = linkTo(given.href, given.templated, hrefs, isSelf);
  return { href, templated, attributes: toAttributes(given, hrefs) };
}

function linkTo(given: unknown, saysTemplated: unknown, hrefs: Hrefs, isSelf: boolean): Link {
  const href = hrefText(given);
  if (saysTemplated !== undefined && typeof saysTemplated !== 'boolean') {
    throw within(wrongValue(saysTemplated, 'true or false'), 'templated');
  }
  if (isEncoded(href)) return bareLink(hrefs.place(href));
  if (saysTemplated !== false && typeof given === 'string' && isTemplate(href)) {
    if (isSelf) return bareLink(selfOfTemplate(href, hrefs));
    return { href: hrefs.resolveTemplate(href), templated: true, attributes: undefined };
  }
  if (saysTemplated && !isSelf && /[{}]/.test(href)) {
    throw new UsageError(`says it is templated, but ${show(href)} is not a valid RFC 6570 template.`);
  }
  return bareLink(hrefs.resolve(href));
}

/**
 * A `self` link cannot be a template, since it goes into headers and forms. Optional expressions such as `{?q}` are
 * dropped, and any other braces are encoded as text.
 */
function selfOfTemplate(template: string, hrefs: Hrefs): string {
  return withoutVariables(template) === undefined
    ? hrefs.resolve(template)
    : (withoutVariables(hrefs.resolveTemplate(template)) ?? '') || '/';
}

export function hrefText(href: unknown): string {
  if (typeof href === 'string' && href) return href;
  if (href instanceof URL) return href.href;
  if (typeof href === 'function') throw wrongValue(href, 'its result: call the route, or use its .template');
  throw new UsageError(`has no href${href ? `, but ${show(href)}` : ''}. Give a string, a URL or { href }.`);
}

function toAttributes(link: Record<string, unknown>, hrefs: Hrefs): LinkAttributes | undefined {
  let attributes: Record<string, Json> | undefined;
  for (const name in link) {
    if (name === 'href' || name === 'templated' || !Object.prototype.hasOwnProperty.call(link, name)) {
      continue;
    }
    const value = toAttribute(name, link[name], hrefs);
    if (value !== undefined) put((attributes ??= {}), name, value);
  }
  return attributes;
}

function toAttribute(name: string, given: unknown, hrefs: Hrefs): Json | undefined {
  const isUrl = name === 'profile' || name === 'deprecation';
  if (typeof given === 'string') return isUrl ? hrefs.resolve(given) : given;
  const value = given === undefined || given === null ? given : ownMember(toState({ [name]: given }), name);
  if (!isUrl && !TEXT_ATTRIBUTES.includes(name)) return value;
  if (value === undefined || value === null) return undefined;
  if (typeof value !== 'string') throw within(wrongValue(value, isUrl ? 'a URL' : 'a string'), name);
  return isUrl ? hrefs.resolve(value) : value;
}
