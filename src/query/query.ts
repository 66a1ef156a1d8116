import type { CompiledDefinition } from '../resources/compiled-definition';
import type { Operation } from '../resources/operations';
import { shapeOf } from '../schema/shape/shape';
import { queryPairs } from '../urls/query';
import { memoByObject } from '../values/memo';
import { isThenable, settled, type Steps } from '../values/steps';
import { embedParameter } from './embed/embed';
import { fieldsParameters } from './fields/fields';
import { filterParameters } from './filter/filter';
import { declares, ownParameters } from './own/own';
import { pagingParameters } from './paging/paging';
import type {
  Caller,
  Dialect,
  FormPart,
  Pair,
  ParameterKind,
  QueryParameter,
  QueryRequest,
  QueryValues,
  Variable,
} from './parameter';
import { joinParts } from './search-form';
import { searchParameter } from './search/search';
import { sortParameter } from './sort/sort';
import { refuseUnknown } from './unknown';

/** Every kind of query parameter. Where two claim one name, the earlier gets it. */
const KINDS: readonly ParameterKind[] = [
  ownParameters,
  pagingParameters,
  embedParameter,
  searchParameter,
  sortParameter,
  fieldsParameters,
  // Last, since a field whose name another parameter has is filtered as `filter[name]`.
  filterParameters,
];

/** The pairs of a query string, by the parameter that reads them. */
type Shares = Map<QueryParameter, Pair[]>;

const NOTHING: ReadonlySet<string> = new Set();
const NO_PAIRS: readonly Pair[] = [];

/** The caller that documentation is written for, who may read every field. */
export const ANY_CALLER: Caller = { unreadable: () => [] };

/** The values of one request's query. Spreading it gives the values alone. */
export interface ReadQuery extends QueryValues {
  /** The fields of the search form, filled in with this query. `undefined` where there is nothing to search by. */
  searchForm(): FormPart | undefined;
  /** The expression of the search link's template, such as `{?status*,q}`. Empty where there is none. */
  searchTemplate(): string;
}

class Values implements ReadQuery {
  embed = NOTHING;
  readonly #query: Query;
  readonly #request: QueryRequest;
  readonly #given: Shares | undefined;

  constructor(query: Query, request: QueryRequest, given: Shares | undefined) {
    this.#query = query;
    this.#request = request;
    this.#given = given;
  }

  searchForm(): FormPart | undefined {
    const parts: FormPart[] = [];
    for (const parameter of this.#query.parameters) {
      const part = parameter.draw?.(this, this.#request, this.#given?.get(parameter) ?? NO_PAIRS);
      if (part) parts.push(part);
    }
    return joinParts(parts);
  }

  searchTemplate(): string {
    return this.#query.templateFor(this.#request);
  }
}

/** All the query parameters of one operation. */
export class Query {
  readonly parameters: readonly QueryParameter[];
  /** By the fields that the caller may not read. */
  readonly #templates = new WeakMap<object, string>();
  readonly #isStrict: boolean;
  /** Whether a name belongs to the schema of a form, which reads it itself. */
  readonly #isOfForm: (name: string) => boolean;
  /** The names that the operation's own address has, as `/tasks?archived=1` does. */
  readonly #fixed: readonly string[];

  /** `demanded` switches rules on that the definition does not ask for. Throws a `UsageError`. */
  constructor(
    private readonly definition: CompiledDefinition,
    operation: Operation,
    demanded: Partial<Dialect> = {},
  ) {
    const collection = operation.kind === 'list' ? definition.collection : undefined;
    const schema = collection ? collection.spec.query : operation.form?.spec.schema;
    const { filter, search, sort } = collection?.spec ?? {};
    const isDeclarative = (filter ?? search ?? sort) !== undefined;
    const dialect: Dialect = {
      isStrict: isDeclarative,
      hasPageFamily: isDeclarative,
      hasSparseFields: definition.spec.sparseFields === true,
      embedsExactly: false,
      ...demanded,
    };
    const isDeclared = (name: string) => schema !== undefined && shapeOf(schema).properties.has(name);
    this.parameters = KINDS.reduce<QueryParameter[]>((earlier, kind) => {
      const isClaimed = (name: string) => earlier.some((one) => one.claims(name));
      return earlier.concat(
        kind({ definition, operation, collection, dialect, isDeclared, isClaimed }) ?? [],
      );
    }, []);
    this.#isStrict = dialect.isStrict;
    // The fields of a GET form are in the query, and those of a DELETE form may be.
    const mayBeInQuery = operation.form && ['GET', 'HEAD', 'DELETE'].includes(operation.method);
    this.#isOfForm = (name) => Boolean(mayBeInQuery && schema && declares(shapeOf(schema), name));
    this.#fixed = queryPairs(operation.address?.template ?? '').map(([name]) => name);
  }

  /** Throws a 400 problem for a wrong query, and a 403 for one that uses a field which the caller may not read. */
  *read(request: QueryRequest): Steps<ReadQuery> {
    const given = this.#shareOut(request);
    const values = new Values(this, request, given);
    for (const parameter of this.parameters) {
      const part = parameter.read(given?.get(parameter) ?? NO_PAIRS, request);
      Object.assign(values, isThenable(part) ? yield* settled(part) : part);
    }
    return values;
  }

  /** A query with no values, for the form on a page that says why the real one was refused. */
  blank(request: QueryRequest): ReadQuery {
    return new Values(this, request, undefined);
  }

  /** The names that this caller may use. */
  describe(caller: Caller): Variable[] {
    return this.parameters.flatMap((parameter) => parameter.describe(caller));
  }

  templateFor(caller: Caller): string {
    const hidden = caller.unreadable(this.definition);
    let template = this.#templates.get(hidden);
    if (template === undefined) {
      const list = this.describe(caller).flatMap(({ inTemplate }) => inTemplate || []);
      this.#templates.set(hidden, (template = list.length ? `{?${list.join()}}` : ''));
    }
    return template;
  }

  /** Gives each pair of the query string to the parameter that reads it. */
  #shareOut(request: QueryRequest): Shares | undefined {
    if (!request.url.includes('?')) return undefined;
    const given: Shares = new Map();
    for (const pair of queryPairs(request.url)) {
      const [name] = pair;
      const reader = this.parameters.find((one) => one.claims(name)) ?? this.#adopterOf(name, request);
      if (reader && !given.get(reader)?.push(pair)) given.set(reader, [pair]);
    }
    return given;
  }

  #adopterOf(name: string, request: QueryRequest): QueryParameter | undefined {
    if (request.omitQuery.includes(name)) return undefined;
    const adopter = this.parameters.find((one) => one.adopts?.(name));
    if (!adopter && this.#isStrict && !this.#fixed.includes(name) && !this.#isOfForm(name)) {
      refuseUnknown(name, this.describe(request));
    }
    return adopter;
  }
}

const queries = memoByObject((definition: CompiledDefinition) =>
  memoByObject((operation: Operation) => new Query(definition, operation)),
);

/** The query of an operation, as its definition declares it. */
export const queryOf = (definition: CompiledDefinition, operation: Operation): Query =>
  queries(definition)(operation);
