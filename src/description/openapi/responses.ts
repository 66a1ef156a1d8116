import { LOCATED_STATUSES } from '../../http/syntax';
import { anyOf, STRING } from '../../formats/shared/schemas/building';
import type { ResponseDescription } from '../../model/api-operations';
import { isErrorStatus, PROBLEM_TYPE } from '../../model/problem';
import { phrase, type Translate } from '../../words/phrase';
import { plainResponse } from '../responses';
import { exampleProblem } from './problem-details';
import type { Route } from './routes';
import type { Content, SchemaBook } from './schema-book';

const HEADERS = new Map([
  ['ETag', phrase('Names this version, for If-Match and If-None-Match')],
  ['Link', phrase('The links of the resource')],
  ['Location', phrase('Where the resource is')],
]);

export function namedHeader(name: string, translate: Translate): object | undefined {
  const description = HEADERS.get(name)?.in(translate);
  return description === undefined ? undefined : { description, schema: STRING };
}

/**
 * Builds an entry of `components.responses`: `Problem404` for any error status, or the name of a document, such as
 * `Order`.
 */
export function namedResponse(name: string, book: SchemaBook): object | undefined {
  const status = Number(/^Problem(\d{3})$/.exec(name)?.[1]);
  if (!isErrorStatus(status)) {
    return book.has(name)
      ? { description: name, headers: headersOf(200), content: book.content(name) }
      : undefined;
  }
  const { description } = plainResponse(status, book.translate);
  const content = book.problemContent();
  const problem = {
    [PROBLEM_TYPE]: {
      ...content[PROBLEM_TYPE],
      example: exampleProblem(status, description, book.translate),
    },
  };
  return {
    description,
    // A client that accepts none of the formats cannot be told so in one of them.
    content: status === 406 ? problem : { ...content, ...problem },
  };
}

export function toResponses(
  { main, operations }: Route,
  book: SchemaBook,
  links: object | undefined,
): object {
  // A form that merely targets this route does not know its success responses, unless it declares `returns`.
  const informed = operations.filter(
    ({ onSelf, responses }) => onSelf || responses[0]?.document !== undefined,
  );
  const all = operations.flatMap((operation) =>
    operation.responses.filter(
      ({ status }) => status >= 400 || !informed.length || informed.includes(operation),
    ),
  );
  // A document says more than its state: its type, its id or a relationship may be refused too.
  if (book.requestContent(main)) {
    all.push(...[403, 404, 409].map((status) => plainResponse(status, book.translate)));
  }
  const toResponse = ({ status, description, hasContent }: ResponseDescription) => {
    if (status >= 400) return { $ref: `#/components/responses/Problem${status}` };
    if (!hasContent) return { description };
    const contents = all.filter((one) => one.status === status).map(({ document }) => book.content(document));
    const isUsual = status === all[0]?.status;
    return {
      description,
      headers: headersOf(status),
      content: either(contents),
      links: isUsual ? links : undefined,
    };
  };
  const distinct = all.filter(
    (response) => response === all.find(({ status }) => status === response.status),
  );
  return Object.fromEntries(distinct.map((response) => [response.status, toResponse(response)]));
}

function headersOf(status: number): object {
  const names = ['ETag', 'Link', ...(LOCATED_STATUSES.includes(status) ? ['Location'] : [])];
  return Object.fromEntries(names.map((name) => [name, { $ref: `#/components/headers/${name}` }]));
}

function either(contents: readonly Content[]): Content | undefined {
  if (contents.length === 1) return contents[0];
  const schemaOf = (type: string) =>
    anyOf(contents.flatMap((content) => (content[type] ? [content[type].schema] : [])));
  return Object.fromEntries(Object.keys(contents[0] ?? {}).map((type) => [type, { schema: schemaOf(type) }]));
}
