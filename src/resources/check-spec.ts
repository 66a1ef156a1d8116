import { checkFormName, toMethod } from '../model/forms';
import { checkRel, hrefText } from '../model/links';
import { isAbsent } from '../model/representation';
import { fieldsOf } from '../schema/fields/fields';
import { checkIsSchema } from '../schema/schema';
import { bindingOf } from '../urls/route-binding';
import { isDictionary, toList } from '../values/json';
import { at, UsageError, show, within } from '../values/usage-error';
import {
  ANYTHING,
  checkMembers,
  either,
  FLAG,
  FUNCTION,
  HREF,
  NAME,
  NAMES,
  OBJECT,
  oneOf,
  required,
  rule,
  TEXT,
  type Rules,
} from '../values/options';
import { toCase, type Case } from './case';
import { checkChoiceSpecs } from './compiled-choices';
import type { AnyFormSpec, AnySpec } from './spec';

const FIELDS = rule(
  'an array of names, or an object whose values are names or functions',
  (value) =>
    NAMES.test(value) || (isDictionary(value) && Object.values(value).every(either(NAME, FUNCTION).test)),
);

const ROUTE = rule('a route', (value) => bindingOf(value) !== undefined);
const STATUS = rule(
  'a status from 200 to 399',
  (value) => Number.isInteger(value) && Number(value) >= 200 && Number(value) < 400,
);

const SPEC = {
  type: NAME,
  title: either(TEXT, FUNCTION),
  description: TEXT,
  fields: FIELDS,
  omit: NAMES,
  access: OBJECT,
  case: oneOf('snake', 'kebab', 'camel'),
  links: OBJECT,
  embedded: OBJECT,
  forms: OBJECT,
  version: FUNCTION,
  lockVersion: FUNCTION,
  views: OBJECT,
  schema: ANYTHING,
  params: ANYTHING,
  sparseFields: FLAG,
  collection: OBJECT,
};
const EMBED = {
  resource: required(either(OBJECT, FUNCTION)),
  from: either(NAME, FUNCTION),
  view: NAME,
  many: FLAG,
  title: TEXT,
  key: NAME,
  inverse: NAME,
  references: NAME,
};
const COLLECTION_FORM = {
  method: required(NAME),
  target: either(HREF, ROUTE, FUNCTION),
  title: TEXT,
  contentType: NAME,
  schema: ANYTHING,
  values: either(OBJECT, FUNCTION),
  choices: OBJECT,
  when: FUNCTION,
  permit: FUNCTION,
  returns: either(OBJECT, FUNCTION),
  status: STATUS,
};
const FORM = { ...COLLECTION_FORM, requireVersion: FLAG };
const VIEW = { fields: FIELDS, omit: NAMES, links: NAMES, embedded: NAMES, forms: NAMES };
const COLLECTION = {
  href: required(either(NAME, ROUTE)),
  rel: NAME,
  type: NAME,
  title: TEXT,
  view: NAME,
  query: ANYTHING,
  choices: OBJECT,
  paging: OBJECT,
  filter: NAMES,
  search: NAMES,
  sort: NAMES,
  defaultSort: NAME,
  forms: OBJECT,
};

/** Throws a `UsageError` for anything in a definition that can be known to be wrong without a row. */
export function checkSpec(spec: AnySpec): void {
  checkMembers(spec, SPEC);
  if (spec.version && spec.lockVersion) {
    throw within(new UsageError('is given beside version. Keep one of them.'), 'lockVersion');
  }
  checkSchema(spec.params, 'params');
  each(spec.links, 'links', (rel, link) => {
    checkRel(rel);
    if (typeof link === 'function' || bindingOf(link)) return;
    for (const one of toList(link)) if (!isAbsent(one)) hrefText(isDictionary(one) ? one.href : one);
  });
  each(spec.embedded, 'embedded', (rel, embed) => {
    checkRel(rel);
    checkMembers(embed, EMBED);
    if (embed.key !== undefined && embed.inverse !== undefined) {
      throw within(
        new UsageError('is given beside key. Keep the one that says where the id is stored.'),
        'inverse',
      );
    }
    if (embed.references !== undefined && (embed.key ?? embed.inverse) === undefined) {
      throw within(new UsageError('means nothing without key or inverse. Give one of them.'), 'references');
    }
    if (typeof embed.from === 'function' && !spec.fields) {
      throw within(
        new UsageError('is a function, so the related rows could stay in the state. List fields too.'),
        'from',
      );
    }
  });
  each(spec.access, 'access', (_, rules) => {
    checkMembers(rules, { read: FUNCTION, write: FUNCTION });
    if (!rules.read && !rules.write) throw new UsageError('protects nothing. Give it read, write or both.');
  });
  each(spec.forms, 'forms', (name, form) => {
    checkForm(name, form, FORM);
    if (form.requireVersion && !spec.lockVersion && !spec.version) {
      throw within(
        new UsageError('needs a version to compare with. Give the definition lockVersion.'),
        'requireVersion',
      );
    }
  });
  each(spec.views, 'views', (_, view) => {
    checkMembers(view, VIEW);
    for (const part of ['links', 'embedded', 'forms'] as const) {
      const known = Object.keys(spec[part] ?? {}).concat(part === 'links' ? relationsOf(spec) : []);
      const unknown = view[part]?.find((name) => !known.includes(name));
      if (unknown !== undefined) {
        throw within(new UsageError(`names ${show(unknown)}, which is not in ${part}.`), part);
      }
    }
  });
  const { collection } = spec;
  if (!collection) return;
  at(['collection'], () => {
    checkMembers(collection, COLLECTION);
    checkSchema(collection.query, 'query');
    checkSearchChoices(collection, spec.case);
    each(collection.forms, 'forms', (name, form) => checkForm(name, form, COLLECTION_FORM));
  });
}

/** A collection's `choices` are for the fields that it filters by, and for those of its `query`. */
function checkSearchChoices(
  { choices = {}, filter = [], query }: NonNullable<AnySpec['collection']>,
  keyCase: Case | undefined,
): void {
  const keys = filter.map((name) => toCase(name, keyCase));
  for (const [name, offer] of Object.entries(choices)) {
    const isOfFilter = keys.includes(name) || (!query && keys.length > 0);
    const schema = isOfFilter ? { properties: Object.fromEntries(keys.map((key) => [key, {}])) } : query;
    checkChoiceSpecs({ [name]: offer }, schema);
  }
}

/** The embeds that say how they are stored, each of which gives a link too. */
function relationsOf({ embedded = {} }: AnySpec): string[] {
  return Object.entries(embedded).flatMap(([rel, { key, inverse }]) => ((key ?? inverse) ? rel : []));
}

function checkForm(
  name: string,
  form: Pick<AnyFormSpec, 'method' | 'schema'> & { choices?: object | undefined },
  rules: Rules,
): void {
  checkFormName(name);
  checkMembers(form, rules);
  at(['method'], () => toMethod(form.method));
  checkSchema(form.schema, 'schema');
  checkChoiceSpecs(form.choices, form.schema);
}

function checkSchema(schema: unknown, member: string): void {
  if (schema !== undefined) at([member], () => fieldsOf(checkIsSchema(schema)));
}

function each<T>(
  members: Readonly<Record<string, T>> = {},
  part: string,
  check: (name: string, member: T) => void,
) {
  for (const [name, member] of Object.entries(members)) at([part, name], () => check(name, member));
}
