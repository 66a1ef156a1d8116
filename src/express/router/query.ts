import type { Request } from 'express';
import type { QueryRequest } from '../../query/parameter';
import { queryOf, type ReadQuery } from '../../query/query';
import type { Access, ProtectedField } from '../../resources/access';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { Operation } from '../../resources/operations';
import { rowContext, type RowContext } from '../../resources/rows';
import type { Steps } from '../../values/steps';
import { UNTRANSLATED, type Translate } from '../../words/phrase';
import { namesOfRel, wantsEmbedded } from '../input/wants-embedded';
import { languageFor } from '../request/language';
import { settingsOf, stateOf } from '../request/state';
import type { Call } from './exchange';
import { searchFormMaker } from './page';

export type QueryValues = ReadQuery;

const NONE: readonly ProtectedField[] = [];

/** Gives the steps that read the query string of a request for this operation. */
export function queryReader(
  definition: CompiledDefinition,
  operation: Operation,
): (call: Call) => Steps<QueryValues> {
  const query = queryOf(definition, operation);
  const { collection } = definition;
  const searchForm = operation.kind === 'list' && collection && searchFormMaker(collection);
  return (call) => {
    const request = new RouterRequest(call);
    if (searchForm) stateOf(call.req).form = () => searchForm(call, query.blank(request), call.req.path);
    return query.read(request);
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
