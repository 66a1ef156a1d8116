import { isRootRelative } from '../urls/encode';
import { PathPattern } from '../urls/path-pattern';
import { splitUrl } from '../urls/query';
import { bindingOf, RouteBinding } from '../urls/route-binding';
import { isTemplate } from '../urls/template';
import { isDictionary } from '../values/json';

/** Where a link, a form or a collection is, as far as that is known without a row. */
export interface Address {
  /** An href, or an RFC 6570 template. */
  readonly template: string;
  /** The path that serves it. `undefined` for a constant that is a template, or is not root-relative. */
  readonly binding: RouteBinding | undefined;
}

/** `undefined` for a link that is a function, since its href is not known without a row. */
export function addressOf(link: unknown): Address | undefined {
  const binding = bindingOf(link);
  if (binding) return { template: binding.pattern.template, binding };
  const given = isDictionary(link) ? link.href : link;
  const href = given instanceof URL ? given.href : given;
  if (typeof href !== 'string') return undefined;
  const { path } = splitUrl(href.replace(/\{[?&].*/, ''));
  const isPath = isRootRelative(path) && !isTemplate(path);
  return { template: href, binding: isPath ? new RouteBinding(PathPattern.literal(path), href) : undefined };
}

/** Whether one path starts with the whole of another, whatever the two call their parameters. */
export function isUnder(inner: RouteBinding | undefined, outer: RouteBinding | undefined): boolean {
  if (!inner || !outer) return false;
  const start = outer.pattern.outline.replace(/\/$/, '');
  return (
    inner.pattern.outline.startsWith(start) && /^(?:\/.|\{\/)/.test(inner.pattern.outline.slice(start.length))
  );
}

/** Whether the two are the same place for every row. */
export function isSameAddress(one: Address | undefined, other: Address | undefined): boolean {
  if (!one?.binding || !other?.binding) return one !== undefined && one.template === other?.template;
  const [first, second] = [one.binding, other.binding];
  return (
    first.pattern.outline === second.pattern.outline && first.properties.join() === second.properties.join()
  );
}
