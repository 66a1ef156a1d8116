import { invalid } from '../../../model/invalid';
import { isQueryMethod } from '../../../model/resource';
import { wordedProblem } from '../../../model/worded-problem';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import type { Operation } from '../../../resources/operations';
import { toPointer } from '../../../schema/check/validation-error';
import type { Scope } from '../../../stores/scope';
import type { Filter } from '../../../stores/store';
import type { Table } from '../../../stores/table';
import { isRecord, put, type Members } from '../../../values/json';
import { isThenable, run, settled, type Steps } from '../../../values/steps';
import { show } from '../../../values/usage-error';
import { phrase } from '../../../words/phrase';
import { toPathText } from '../access/parents';
import { pathPropertiesOf } from '../properties';
import type { Submission } from '../row-source';
import { columnOfField } from './column-names';

/** The parameters of a path by the row's property: those that are columns, and those that are added to the rows. */
export interface Path {
  readonly columns: Members;
  readonly added: Members;
}

/** The `insert`, `update` and `remove` that one run of a handler gets. */
export class Writes {
  #row: Members | undefined;
  /** The last write that had to wait. Each waits for the one before, so that it starts from the row as that left it. */
  #pending: PromiseLike<unknown> | undefined;
  #failure: { readonly error: unknown } | undefined;
  #isOver = false;

  constructor(
    private readonly definition: CompiledDefinition,
    private readonly table: Table,
    private readonly operation: Operation,
    private readonly path: Path,
    private readonly scope: Scope,
    private readonly submission: Submission,
  ) {
    // A copy, so that a handler which changes its row in place cannot aim the writes at another.
    this.#row = submission.row && { ...submission.row.source, ...submission.row.data };
  }

  functions() {
    return {
      insert: (values: unknown) => this.#start('insert', () => this.#insert(values)),
      update: (changes: unknown) => this.#start('update', () => this.#update(changes)),
      remove: () => this.#start('remove', () => this.#remove()),
    };
  }

  /**
   * Runs the handler, and waits for any write that it did not wait for. A failed write fails the request even if the
   * handler catches the error, since PostgreSQL would turn the commit into a rollback and report no failure.
   */
  *during(handler: () => Steps<unknown>): Steps<unknown> {
    let result: unknown;
    try {
      result = yield* handler();
    } finally {
      for (let awaited: unknown; awaited !== this.#pending;) yield* settled((awaited = this.#pending));
      this.#isOver = true;
    }
    if (this.#failure) throw this.#failure.error;
    return result;
  }

  #start(name: string, write: () => Steps<Members>): Members | Promise<Members> {
    if (this.#isOver) {
      throw new TypeError(
        `${name}: the handler has finished, and its transaction too. Await the call in the handler.`,
      );
    }
    if (isQueryMethod(this.operation.method)) {
      throw new TypeError(`${name}: a GET form must change nothing. Give the form the method POST.`);
    }
    const result = run(this.#inTurn(this.#pending, write));
    if (isThenable(result)) this.#pending = result.then(undefined, () => undefined);
    return result;
  }

  *#inTurn(earlier: unknown, write: () => Steps<Members>): Steps<Members> {
    yield* settled(earlier);
    try {
      if (this.#failure) throw this.#failure.error;
      return { ...(yield* write()), ...this.path.added };
    } catch (error) {
      this.#failure ??= { error };
      throw error;
    }
  }

  *#insert(given: unknown): Steps<Members> {
    // Beside a row, the path's last parameter is that row's id, and not the new one's.
    const id = this.#row && pathPropertiesOf(this.definition).self.at(-1)?.property;
    const inPath = Object.entries(this.path.columns).filter(([property]) => property !== id);
    const values = {
      ...this.#toColumns('insert', given),
      ...this.scope.values,
      ...Object.fromEntries(inPath),
    };
    const row = yield* this.table.insert(values, this.submission.tx);
    const isSureToBeInScope = this.scope.where.every(
      (filter) => 'operator' in filter && filter.operator === 'eq' && row[filter.property] === filter.value,
    );
    if (!isSureToBeInScope) yield* this.#checkScope(row);
    return row;
  }

  *#update(given: unknown): Steps<Members> {
    const before = this.#ownRow('update');
    const changes = this.#toColumns('update', given);
    const row = (this.#row = yield* this.table.update(before, changes, this.submission.tx));
    const mayHaveLeftScope = this.scope.where.some(
      (filter) =>
        !('property' in filter) ||
        Object.hasOwn(changes, filter.property) ||
        toKey(row[filter.property]) !== toKey(before[filter.property]),
    );
    if (mayHaveLeftScope) yield* this.#checkScope(row);
    return row;
  }

  *#remove(): Steps<Members> {
    return yield* this.table.remove(this.#ownRow('remove'), this.submission.tx);
  }

  #ownRow(caller: string): Members {
    if (this.#row) return this.#row;
    throw new TypeError(
      `${caller}: a form of the collection has no row. Use insert, or the transaction in tx.`,
    );
  }

  /**
   * The values under the row's names. The path is not the body's to change: an insert overrules it. An update refuses
   * another value for it or for the primary key, and keeps one that a PUT has left out.
   */
  #toColumns(caller: 'insert' | 'update', given: unknown): Members {
    if (!isRecord(given)) {
      throw new TypeError(`${caller}: the argument is ${show(given)}. Give an object of values.`);
    }
    const inPath = { ...this.path.columns, ...this.path.added };
    const values: Members = {};
    for (const [name, value] of Object.entries(given)) {
      const property = this.#columnOf(name, given);
      const isInPath = Object.hasOwn(inPath, property);
      if (caller === 'insert') {
        if (!Object.hasOwn(this.path.added, property)) put(values, property, value);
      } else if (!isInPath && !this.table.store.primaryKey?.includes(property)) {
        put(values, property, value);
      } else if (
        value !== undefined &&
        !this.#isSame(property, value, this.#row?.[property] ?? inPath[property])
      ) {
        const field = this.definition.main.fields.keyFor(property) ?? name;
        const detail = isInPath
          ? phrase('{field} is part of the address, and cannot be changed', { field })
          : phrase('{field} cannot be changed with this form', { field });
        throw invalid(403, [{ pointer: toPointer([field]), detail }]);
      }
    }
    return values;
  }

  /**
   * With `fields: { name: 'displayName' }` and a column `name` too, the name has two meanings. A value that the
   * handler passes on from the client goes to the column behind the field, and any other to the column of that name.
   */
  #columnOf(name: string, given: Members): string {
    const ofField = columnOfField(this.definition, this.table, name);
    if (ofField === name || !this.table.has(name)) return ofField;
    const { input, changes } = this.submission;
    const isPassedOn = (sent: unknown) =>
      sent === given ||
      (isRecord(sent) &&
        Object.hasOwn(sent, name) &&
        sent[name] === given[name] &&
        !Object.hasOwn(given, ofField));
    return isPassedOn(changes) || isPassedOn(input) ? ofField : name;
  }

  /** A UUID in capitals is the same as the stored one. */
  #isSame(property: string, given: unknown, stored: unknown): boolean {
    const converted = this.table.has(property) ? this.table.convert(property, given) : undefined;
    return toKey(given) === toKey(stored) || (converted !== undefined && toKey(converted) === toKey(stored));
  }

  *#checkScope(row: Members): Steps<void> {
    const key = this.table.store.primaryKey ?? this.definition.routes.self?.properties ?? [];
    const isThisRow = key
      .filter((property) => this.table.has(property))
      .map((property): Filter => ({ property, operator: 'eq', value: row[property] }));
    if (!isThisRow.length) {
      throw new TypeError(
        'scope: nothing identifies the row that was written. Give the store a primary key.',
      );
    }
    const found = yield* this.table.find(
      { where: [...isThisRow, ...this.scope.where], limit: 1 },
      this.submission.tx,
    );
    if (!found.length) {
      throw wordedProblem({
        status: 403,
        detail: phrase('You would have no access to the resource after this change.'),
      });
    }
  }
}

const toKey = (value: unknown) => JSON.stringify(toPathText(value));
