import type { FormatSchemas, SchemaContext } from '../../formats/format-schemas';
import type { Formatter } from '../../formats/formatter';
import { ANY_OBJECT, STRING } from '../../formats/shared/schemas/building';
import { isJsonType, parseMediaType } from '../../http/syntax';
import type { FullApiDescription } from '../../model/api';
import type { DocumentDescription } from '../../model/api-documents';
import type { OperationDescription } from '../../model/api-operations';
import { PROBLEM_TYPE } from '../../model/problem';
import { Names, pascalCase } from '../../schema/components/names';
import { referenceTo } from '../../schema/components/reference';
import type { JsonSchema } from '../../schema/schema';
import { ownMember } from '../../values/json';
import { UsageError, show } from '../../values/usage-error';
import type { Translate } from '../../words/phrase';
import { problemDetails } from './problem-details';

export type Content = Record<string, { schema: JsonSchema }>;

interface Format {
  readonly formatter: Formatter;
  readonly described: { readonly schemas: FormatSchemas; readonly context: SchemaContext } | undefined;
}

/** The named schemas of one OpenAPI document, and the content that refers to them. */
export class SchemaBook {
  readonly #formats: readonly Format[];
  readonly #documents: Map<string, DocumentDescription>;
  readonly #contents = new Map<string | undefined, Content>();
  readonly #makers = new Map<string, () => JsonSchema>();

  constructor(
    readonly api: FullApiDescription,
    formatters: readonly Formatter[],
    readonly translate: Translate,
  ) {
    this.#documents = new Map(api.documents.map((document) => [document.name, document]));
    const names = new Names();
    const contexts = new Map<FormatSchemas, SchemaContext>();
    this.#formats = formatters.map((formatter) => {
      const { schemas } = formatter;
      if (!schemas) return { formatter, described: undefined };
      const context = contexts.get(schemas) ?? {
        api,
        format: names.claim(pascalCase(schemas.name)),
        document: (name) => this.#document(name),
        define: (name, make) => this.#define(name, make),
      };
      contexts.set(schemas, context);
      return { formatter, described: { schemas, context } };
    });
  }

  /**
   * The `content` of a response: the named document in each format, the default first. Without a name, any document is
   * allowed.
   */
  content(name: string | undefined): Content {
    const known = this.#contents.get(name);
    if (known) return known;
    const content: Content = {};
    for (const { formatter, described } of this.#formats) {
      const schema =
        described && name !== undefined
          ? this.#define(`${name}.${described.context.format}`, () =>
              described.schemas.document(this.#document(name), described.context),
            )
          : undefined;
      for (const type of formatter.mediaTypes) {
        content[type] = { schema: schema ?? anyDocument(type, described) };
      }
    }
    this.#contents.set(name, content);
    return content;
  }

  /** The `content` of a request in the default format, if that describes its requests and the operation takes JSON. */
  requestContent(operation: OperationDescription): Content | undefined {
    const { formatter, described } = this.#formats[0] ?? {};
    const { body } = operation;
    if (!body || !isJsonType(body.contentTypes[0] ?? '')) return undefined;
    const schema = described?.schemas.request?.(body.schema, operation, described.context);
    return schema && { [formatter?.mediaTypes[0] ?? '']: { schema } };
  }

  /** Problem details, and the errors of each format that has its own. */
  problemContent(): Content {
    const content: Content = {
      [PROBLEM_TYPE]: { schema: this.#define('Problem.Details', () => problemDetails(this.translate)) },
    };
    for (const { formatter, described } of this.#formats.filter((one) => 'renderProblem' in one.formatter)) {
      const make = described?.schemas.problem?.bind(described.schemas, described.context);
      const schema = described && make && this.#define(`Problem.${described.context.format}Errors`, make);
      for (const type of formatter.mediaTypes) {
        content[type] = { schema: schema ?? anyDocument(type, undefined) };
      }
    }
    return content;
  }

  /**
   * Whether a document has this name. A name such as `OrderList` is added on demand, for a hand-written list of
   * orders.
   */
  has(name: string): boolean {
    const member = name.replace(/List$/, '');
    if (!this.#documents.has(name) && this.#documents.has(member)) {
      this.#documents.set(name, listOf(name, member));
    }
    return this.#documents.has(name);
  }

  /** The schema of this name, if it is one of the API's or has been referred to. */
  schema(name: string): JsonSchema | undefined {
    const document = name.slice(0, name.indexOf('.'));
    if (!this.#makers.has(name) && name.includes('.') && this.has(document)) this.content(document);
    return this.#makers.get(name)?.() ?? ownMember(this.api.schemas, name);
  }

  #define(name: string, make: () => JsonSchema): JsonSchema {
    if (this.#makers.has(name)) return referenceTo(name);
    if (!/^[\w.-]+$/.test(name)) {
      throw new UsageError(
        `has a formatter that names a schema ${show(name)}. Use letters, digits and "._-".`,
      );
    }
    this.#makers.set(name, make);
    return referenceTo(name);
  }

  #document(name: string): DocumentDescription {
    const document = this.#documents.get(name);
    if (!document) throw new UsageError(`has a formatter that asks for ${show(name)}, which is no document.`);
    return document;
  }
}

/**
 * The schema of a document about which nothing is known, because its formatter has no schemas or it has no definition.
 */
function anyDocument(mediaType: string, described: Format['described']): JsonSchema {
  if (!isJsonType(parseMediaType(mediaType)?.essence ?? '')) return STRING;
  return described ? ANY_OBJECT : {};
}

function listOf(name: string, member: string): DocumentDescription {
  return {
    name,
    type: undefined,
    description: undefined,
    state: [],
    isOpen: true,
    hasSelf: true,
    relations: [],
    forms: [],
    members: { rel: undefined, document: member },
  };
}
