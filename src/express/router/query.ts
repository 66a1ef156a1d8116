import type { Request } from 'express';
import type { Dialect, QueryRequest } from '../../query/parameter';
import { Query, queryOf, type ReadQuery } from '../../query/query';
import type { Access, ProtectedField } from '../../resources/access';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { Operation } from '../../resources/operations';
import { rowContext, type RowContext } from '../../resources/rows';
import { lazily } from '../../values/memo';
import type { Steps } from '../../values/steps';
import { UNTRANSLATED, type Translate } from '../../words/phrase';
import { namesOfRel, wantsEmbedded } from '../input/wants-embedded';
import { languageFor } from '../request/language';
import { settingsOf, stateOf } from '../request/state';
import type { Call } from './exchange';
import { searchFormMaker } from './page';
import { protocolOfAnswer } from './protocol';

export type QueryValues = ReadQuery;

const NONE: readonly ProtectedField[] = [];

/** What a protocol's `strictQuery` demands of every operation. */
const STRICT: Dialect = { isStrict: true, hasPageFamily: true, hasSparseFields: true, embedsExactly: true };

/** Gives the steps that read the query string of a request for this operation. */
export function queryReader(
  definition: CompiledDefinition,
  operation: Operation,
): (call: Call) => Steps<QueryValues> {
  const usual = queryOf(definition, operation);
  const strict = lazily(() => new Query(definition, operation, STRICT));
  const { collection } = definition;
  const searchForm = operation.kind === 'list' && collection && searchFormMaker(collection);
  return function* (call) {
    const isStrict = protocolOfAnswer(call.req)?.strictQuery === true;
    const query = isStrict ? strict() : usual;
    const request = new RouterRequest(call);
    const blankForm = searchForm && (() => searchForm(call, query.blank(request), call.req.path));
    if (blankForm) stateOf(call.req).form = blankForm;
    const values = yield* query.read(request);
    if (isStrict && operation.returns === definition) stateOf(call.req).embeds = values.embed;
    return values;
  };
}

/** An Express request, as the query's parameters see it. */
class RouterRequest implements QueryRequest {
  private readonly req: Request;
  readonly url: string;
  readonly omitQuery: readonly string[];
  /** Each parameter asks, but the application's rules run once. */
  #unreadable: Map<Access, readonly ProtectedField[]> | undefined;

  constructor(private readonly call: Call) {
    this.req = call.req;
    this.url = call.req.originalUrl;
    this.omitQuery = settingsOf(call.req).omitQuery;
  }

  get path(): RowContext {
    const { params, context, texts } = this.call;
    return rowContext(params, context, texts);
  }

  get translate(): Translate {
    return languageFor(this.req, settingsOf(this.req))?.translate ?? UNTRANSLATED;
  }

  namesOfRel(rel: string): readonly string[] {
    return namesOfRel(this.req, rel);
  }

  wantsEmbedded(rel: string): boolean {
    return wantsEmbedded(this.req, rel);
  }

  distinguish(selection: string): void {
    const state = stateOf(this.req);
    state.selection = (state.selection ?? '') + selection;
  }

  unreadable({ access }: CompiledDefinition): readonly ProtectedField[] {
    if (!access) return NONE;
    let fields = (this.#unreadable ??= new Map<Access, readonly ProtectedField[]>()).get(access);
    if (!fields) this.#unreadable.set(access, (fields = access.unreadable(undefined, this.call.context)));
    return fields;
  }
}
