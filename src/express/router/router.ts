import { noteRouterFeatures } from '../../description/problems';
import type { CompiledDefinition, Embed } from '../../resources/compiled-definition';
import { ownMember } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { at, explained, UsageError, within, wrongValue } from '../../values/usage-error';
import { checkLivesUnder } from './access/parents';
import type { RouterOptions } from './options';
import { paramsReader, type ParamsReader } from './params';
import { handWritten, type RowSource } from './row-source';
import { StoredRows } from './store/stored-rows';

const routers = new WeakMap<object, Router>();

/** A definition with the functions that serve it, and the routers that it depends on. */
export class Router {
  readonly parent: Router | undefined;
  readonly rows: RowSource;
  readonly readParams: ParamsReader;
  /** The router of an embed that has `key` or `inverse`. One that is given as a function is found at first use. */
  readonly related = memoByObject((embed: Embed): Router => {
    const given = ownMember(this.options.related ?? {}, embed.rel);
    const isLazy = typeof given === 'function' && !routers.has(given);
    return explained('resourceRouter', 'the second argument', () =>
      at(['related', embed.rel], () =>
        this.#checkRelated(embed, isLazy ? (given as () => unknown)() : given),
      ),
    );
  });

  constructor(
    readonly definition: CompiledDefinition,
    readonly options: RouterOptions,
  ) {
    // `undefined` is what a circular import gives, and must not pass for "no parent".
    this.parent = 'parent' in options ? at(['parent'], () => routerOf(options.parent)) : undefined;
    if (this.parent) at(['parent'], () => checkLivesUnder(definition, this.parent?.definition, options));
    if (options.scope && options.store === undefined) {
      throw within(new UsageError('needs a store. Give one, or limit the rows in load and list.'), 'scope');
    }
    this.rows =
      options.store === undefined
        ? handWritten(options)
        : new StoredRows(definition, options, this.parent?.definition);
    this.readParams = paramsReader(definition);
    this.#checkRelatedNames();
    noteRouterFeatures(definition, options);
  }

  /** Lets other routers name this one, by the middleware that the application holds. */
  register(middleware: object): void {
    routers.set(middleware, this);
  }

  /** Whether this router's functions can use a transaction that the other has begun. */
  sharesDatabaseWith(other: Router): boolean {
    const { database, transaction } = this.rows;
    return (
      database !== undefined && (database === other.rows.database || transaction === other.rows.transaction)
    );
  }

  #checkRelatedNames(): void {
    const { related = {} } = this.options;
    const embeds = this.definition.embeds.filter(({ relation }) => relation);
    const unknown = Object.keys(related).find((name) => !embeds.some(({ rel }) => rel === name));
    if (unknown !== undefined) {
      throw within(
        new UsageError('is not an embed with key or inverse. Give the embed one of them.'),
        'related',
        unknown,
      );
    }
    for (const embed of embeds) {
      const given = ownMember(related, embed.rel);
      if (typeof given !== 'function') {
        throw within(
          wrongValue(given, 'the router of the related resource, or a function that returns it'),
          'related',
          embed.rel,
        );
      }
      if (routers.has(given)) this.related(embed);
    }
  }

  #checkRelated({ view, relation }: Embed, given: unknown): Router {
    const router = routerOf(given);
    if (router.definition !== view.definition) {
      const [wanted, served] = [view.definition, router.definition].map(
        ({ spec }) => spec.type ?? 'a definition with no type',
      );
      throw new UsageError(
        `is the router of ${served ?? ''}, but the embed's resource is ${wanted ?? ''}. Give the router of that definition.`,
      );
    }
    if (!router.definition.routes.self) {
      throw new UsageError('has no self link, so it can find no row. Give it one.');
    }
    // An `inverse` can do without a store where this router's own `load` brings the related rows along.
    const needsStore = relation?.kind === 'key' ? !relation.isAddressable : !this.options.load;
    if (needsStore && !router.rows.findAll) {
      throw new UsageError(
        `has no store, and load cannot find rows by ${relation?.relatedProperty ?? ''}. Give it a store.`,
      );
    }
    return router;
  }
}

function routerOf(given: unknown): Router {
  const router = typeof given === 'function' ? routers.get(given) : undefined;
  if (!router) throw wrongValue(given, 'a result of resourceRouter');
  return router;
}
