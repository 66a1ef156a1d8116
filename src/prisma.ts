import { checkStore } from './stores/columns';
import {
  STORE_RULES,
  type ListOptions,
  type NoLists,
  type StoreOptions,
  type WithLists,
} from './stores/options';
import { clientOf } from './stores/prisma/client';
import { createStore, modelRule } from './stores/prisma/store';
import type { Store } from './stores/store';
import { checkOptions } from './values/options';
import { explained, wrongValue } from './values/usage-error';

// These types are read from the generated client, so nothing of Prisma's is imported.

/** The client's properties that are models, such as `'task'`. */
export type ModelOf<Client> = {
  [Name in keyof Client & string]: Client[Name] extends { findMany: unknown } ? Name : never;
}[keyof Client & string];

type Member<Client, Name> = Name extends keyof Client ? Client[Name] : never;

/** What `findMany()` gives with no `select` and no `include`. */
type RowOf<Delegate> = Delegate extends { findMany(): PromiseLike<(infer Row extends object)[]> }
  ? Row
  : never;

type WhereOf<Delegate> = Delegate extends { deleteMany(args?: infer Args): unknown }
  ? NonNullable<Member<NonNullable<Args>, 'where'>>
  : never;

/** What `$transaction` gives its function. */
type TransactionOf<Client> = Omit<
  Client,
  '$connect' | '$disconnect' | '$on' | '$transaction' | '$use' | '$extends'
>;

type PropertyOf<Client, Name> = keyof RowOf<Member<Client, Name>> & string;
type Lists<Client> = Readonly<Record<string, ListOptions<ModelOf<Client>>>>;

type PairsOf<Client, Given extends Lists<Client>> = {
  [List in keyof Given]: RowOf<Member<Client, Given[List]['through']>>;
};

type CheckedLists<Client, Name, Given extends Lists<Client>> = {
  [List in keyof Given]: ListOptions<
    ModelOf<Client>,
    PropertyOf<Client, Given[List]['through']>,
    PropertyOf<Client, Name>
  >;
};

/**
 * A model of Prisma 7, on PostgreSQL or SQLite, as a router's `store`. The router's `scope` may give a Prisma
 * `where`, and its handlers get Prisma's transaction.
 *
 * @example
 * const store = prismaStore(prisma, 'task', {
 *   version: 'revision',
 *   softDelete: 'deletedAt',
 *   lists: { labelIds: { through: 'taskLabel', own: 'taskId', other: 'labelId' } },
 * });
 */
export function prismaStore<
  Client extends object,
  Name extends ModelOf<Client>,
  const Given extends Lists<Client> = NoLists,
>(
  prisma: Client,
  model: Name,
  options: StoreOptions<PropertyOf<Client, Name>, Given & CheckedLists<Client, Name, Given>> = {},
): Store<
  WithLists<RowOf<Member<Client, Name>>, Given, PairsOf<Client, Given>>,
  TransactionOf<Client>,
  WhereOf<Member<Client, Name>>
> {
  const client = explained('prismaStore', 'the first argument', () => clientOf(prisma));
  checkOptions('prismaStore', options, STORE_RULES);
  return explained('prismaStore', 'the second argument', () => {
    const { test, expected } = modelRule(client);
    if (!test(model)) throw wrongValue(model, expected);
    const store = createStore(client, model, options);
    checkStore(store);
    return store as never;
  });
}
