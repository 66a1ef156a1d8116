import { parseFormEncoded } from '../../http/form-encoding';
import { invalid, refuseUnreadable } from '../../model/invalid';
import { PAGING_NAMES } from '../../model/paging-names';
import { fieldsOf } from '../../schema/fields/fields';
import { createChecker, type Checked } from '../../schema/input/checker';
import { checkStructure } from '../../schema/input/parse-json';
import { headOf } from '../../schema/input/spelling';
import { prepare } from '../../schema/input/submission';
import type { Schema } from '../../schema/schema';
import type { Shape } from '../../schema/shape/shape';
import { requestHref } from '../../urls/hrefs';
import { splitUrl } from '../../urls/query';
import { toVariable } from '../../urls/template';
import { isRecord, put, type Members } from '../../values/json';
import { phrase } from '../../words/phrase';
import { EMBED } from '../embed/embed';
import type { Pair, ParameterKind, QueryRequest, Variable } from '../parameter';
import { HAL_FORMS_PARAMETER } from '../unknown';

const RESERVED: readonly string[] = [PAGING_NAMES.page, PAGING_NAMES.limit, PAGING_NAMES.cursor, EMBED];

/** The collection's own `query`: a schema for whatever the application reads itself. */
export const ownParameters: ParameterKind = ({ collection, dialect }) => {
  const schema = collection?.spec.query;
  if (!schema) return undefined;
  const { shape, check } = createChecker(schema, phrase('the query'));
  const variables = variablesOf(schema);
  const submissionOf = (given: readonly Pair[], { url }: QueryRequest) => {
    const names = new Set(given.map(([name]) => name));
    return { value: parseQuery(url, (name) => names.has(name)), fromText: true, partial: false };
  };
  return {
    claims: (name) => declares(shape, name),

    adopts: (name) => isFree(name, shape) && (!dialect.isStrict || shape.member(name) !== undefined),

    read(given, request) {
      const checked = refuseUnreadable('query', () => check(submissionOf(given, request)));
      return 'then' in checked ? checked.then(toPart) : toPart(checked);
    },

    draw(_, request, given) {
      // The form shows what the client sent. A transform may have made something of it that no control can hold.
      const sent = given.length
        ? prepare(submissionOf(given, request), { shape, chosen: [] }).value
        : undefined;
      return { schema, values: isRecord(sent) ? sent : undefined };
    },

    describe: () => variables,
  };
};

function toPart({ value, errors }: Checked) {
  if (errors.length) throw invalid(400, errors);
  return { query: value };
}

function variablesOf(schema: Schema): Variable[] {
  const { fields, flatFields } = fieldsOf(schema);
  return fields.map(({ name }) => ({
    name,
    declaredIn: schema,
    inTemplate: flatFields
      .filter(({ path }) => path[0] === name)
      .map((flat) => flat.name.split('.').map(toVariable).join('.') + (flat.type === 'array' ? '*' : ''))
      .join(),
  }));
}

/** Whether a name is that of a field of the schema, or leads into one, as `price[min]` does. */
export const declares = ({ properties }: Shape, name: string): boolean =>
  properties.has(name) || properties.has(headOf(name));

/**
 * Whether a name has no meaning elsewhere, and so may go to a schema that does not declare it. `offset` pages only in
 * some APIs, so a schema that takes any other name gets it.
 */
export function isFree(name: string, shape: Shape): boolean {
  if (name === PAGING_NAMES.offset) return !shape.isClosed;
  return !RESERVED.includes(name) && !HAL_FORMS_PARAMETER.test(name);
}

/** Some of a URL's parameters, with a repeated one as a list. Throws a 400 problem for an unreadable query. */
export function parseQuery(url: string, isKept: (name: string) => boolean): unknown {
  return refuseUnreadable('query', () => {
    const query = parseFormEncoded(splitUrl(requestHref(url, [])).query);
    checkStructure(query);
    const kept: Members = {};
    for (const name of Object.keys(query)) if (isKept(name)) put(kept, name, query[name]);
    return kept;
  });
}
