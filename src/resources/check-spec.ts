import { checkFormName, toMethod } from '../model/forms';
import { checkRel, hrefText } from '../model/links';
import { isAbsent } from '../model/representation';
import { fieldsOf } from '../schema/fields/fields';
import { checkIsSchema } from '../schema/schema';
import { isDictionary, toList } from '../values/json';
import { at, Mistake, show, within } from '../values/mistake';
import {
  ANYTHING,
  checkMembers,
  either,
  FUNCTION,
  HREF,
  NAME,
  NAMES,
  OBJECT,
  oneOf,
  required,
  rule,
  TEXT,
} from '../values/options';
import type { AnySpec } from './spec';

const FIELDS = rule(
  'an array of names, or an object whose values are names or functions',
  (value) =>
    NAMES.test(value) || (isDictionary(value) && Object.values(value).every(either(NAME, FUNCTION).test)),
);

const SPEC = {
  type: NAME,
  title: either(TEXT, FUNCTION),
  description: TEXT,
  fields: FIELDS,
  omit: NAMES,
  case: oneOf('snake', 'kebab', 'camel'),
  links: OBJECT,
  embedded: OBJECT,
  forms: OBJECT,
  version: FUNCTION,
  views: OBJECT,
  schema: ANYTHING,
  collection: OBJECT,
};
const EMBED = { resource: required(either(OBJECT, FUNCTION)), from: either(NAME, FUNCTION), view: NAME };
const FORM = {
  method: required(NAME),
  target: either(HREF, FUNCTION),
  title: TEXT,
  contentType: NAME,
  schema: ANYTHING,
  values: either(OBJECT, FUNCTION),
  when: FUNCTION,
};
const VIEW = { fields: FIELDS, omit: NAMES, links: NAMES, embedded: NAMES, forms: NAMES };
const COLLECTION = { href: required(NAME), rel: NAME, type: NAME, forms: OBJECT };

/** Throws a `Mistake` for anything in a definition that can be known to be wrong without a row. */
export function checkSpec(spec: AnySpec): void {
  checkMembers(spec, SPEC);
  each(spec.links, 'links', (rel, link) => {
    checkRel(rel);
    if (typeof link === 'function') return;
    for (const one of toList(link)) if (!isAbsent(one)) hrefText(isDictionary(one) ? one.href : one);
  });
  each(spec.embedded, 'embedded', (rel, embed) => {
    checkRel(rel);
    checkMembers(embed, EMBED);
    if (typeof embed.from === 'function' && !spec.fields) {
      throw within(
        new Mistake('is a function, so the related rows could stay in the state. List fields too.'),
        'from',
      );
    }
  });
  each(spec.forms, 'forms', checkForm);
  each(spec.views, 'views', (_, view) => {
    checkMembers(view, VIEW);
    for (const part of ['links', 'embedded', 'forms'] as const) {
      const known = Object.keys(spec[part] ?? {});
      const unknown = view[part]?.find((name) => !known.includes(name));
      if (unknown !== undefined) {
        throw within(new Mistake(`names ${show(unknown)}, which is not in ${part}.`), part);
      }
    }
  });
  const { collection } = spec;
  if (!collection) return;
  at(['collection'], () => {
    checkMembers(collection, COLLECTION);
    each(collection.forms, 'forms', checkForm);
  });
}

function checkForm(name: string, form: { method: unknown; schema?: unknown }): void {
  checkFormName(name);
  checkMembers(form, FORM);
  at(['method'], () => toMethod(form.method));
  if (form.schema !== undefined) at(['schema'], () => fieldsOf(checkIsSchema(form.schema)));
}

function each<T>(
  members: Readonly<Record<string, T>> = {},
  part: string,
  check: (name: string, member: T) => void,
) {
  for (const [name, member] of Object.entries(members)) at([part, name], () => check(name, member));
}
