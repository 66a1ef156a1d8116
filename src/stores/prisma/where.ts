import { isList, toList, type Members } from '../../values/json';
import { anyCaseRegex, casesOf } from '../compare';
import type { Condition } from '../conditions';
import type { Filter, StoreOrder } from '../store';
import type { Model } from './schema';

export interface Source {
  readonly model: Model;
  readonly isPostgres: boolean;
  /** For each of `lists`: the relation field that leads to its join model, and that model's field with the ids. */
  readonly relations: ReadonlyMap<string, { readonly field: string; readonly other: string }>;
}

export interface PrismaWhere {
  readonly where: Members;
  /** Filters that Prisma cannot express. `where` finds at least their rows, and these must be tested on each. */
  readonly unchecked: readonly Filter[];
}

/** Letters of a search beyond this many, whose cases LIKE does not know, become wildcards. Each doubles the patterns. */
const MAX_SPELLED_LETTERS = 3;

export function toWhere(source: Source, filters: readonly Filter[]): PrismaWhere {
  // Prisma reads `OR: []` as "no row" at the top alone, and drops it anywhere else. So a user's condition stays there.
  const first = filters.find((filter) => 'native' in filter);
  const native = (first?.native ?? {}) as Members;
  const all = [...toList(native.AND ?? [])];
  const unchecked: Filter[] = [];
  for (const filter of filters) {
    if (filter === first) continue;
    const translator = new Translator(source);
    all.push(translator.filter(filter) ?? {});
    if (!translator.isExact) unchecked.push(filter);
  }
  return { where: { ...native, AND: all }, unchecked };
}

export function toOrderBy(sort: readonly StoreOrder[]): Members[] {
  return sort.map(({ property, descending, nulls }) => {
    const direction = descending ? 'desc' : 'asc';
    return { [property]: nulls ? { sort: direction, nulls } : direction };
  });
}

/** Each method gives `undefined` for "any row", since Prisma drops a `{}` from an `OR`. */
class Translator {
  isExact = true;

  constructor(private readonly source: Source) {}

  filter(filter: Filter): Members | undefined {
    if ('native' in filter) {
      const native = filter.native as Members;
      const isEmpty = (branch: unknown) => !Object.keys(branch as object).length;
      return isList(native.OR) && native.OR.every(isEmpty) ? this.noRow() : native;
    }
    if ('anyOf' in filter) {
      const branches = filter.anyOf.map((branch) => branch.flatMap((one) => this.filter(one) ?? []));
      return branches.every((branch) => branch.length) ? { OR: branches.map((AND) => ({ AND })) } : undefined;
    }
    return filter.operator === 'contains'
      ? this.contains(filter.property, filter.value)
      : this.condition(filter);
  }

  private noRow(): Members {
    return { [this.source.model.primaryKey[0] ?? '']: { in: [] } };
  }

  private condition({ property, operator, value }: Condition): Members | undefined {
    const { model, relations, isPostgres } = this.source;
    const [relation, column] = [relations.get(property), model.columns[property]];
    const items = operator === 'in' ? value : [value];
    if (relation) {
      const some = operator === 'null' ? {} : { [relation.other]: { in: items } };
      return {
        [relation.field]: operator === 'ne' || (operator === 'null' && value) ? { none: some } : { some },
      };
    }
    if (column?.array) {
      const holds = { [property]: operator === 'null' ? { isEmpty: false } : { hasSome: items } };
      const isNegated = operator === 'ne' || (operator === 'null' && value);
      return isNegated ? { OR: [{ NOT: holds }, { [property]: { equals: null } }] } : holds;
    }
    if (column?.type === 'json') {
      if (isPostgres && (operator === 'eq' || operator === 'in')) {
        return {
          OR: items.flatMap((item) => [
            { [property]: { array_contains: [item] } },
            { [property]: { equals: item } },
          ]),
        };
      }
      this.isExact = false;
      return undefined;
    }
    if (operator === 'null') return { [property]: value ? null : { not: null } };
    // Prisma has no `in` and no order for booleans, and no order for enums.
    const choices: readonly unknown[] | undefined =
      column?.type === 'boolean' ? [false, true] : column?.values;
    if (!choices || operator === 'eq' || operator === 'ne') {
      return { [property]: { [operator === 'eq' ? 'equals' : operator === 'ne' ? 'not' : operator]: value } };
    }
    // SQLite keeps an enum as text, and sorts it so.
    const ordered = isPostgres ? choices : choices.toSorted();
    const at = ordered.indexOf(value);
    const [start, end] = { in: [0, 0], lt: [0, at], lte: [0, at + 1], gt: [at + 1], gte: [at] }[operator];
    return this.oneOf(property, operator === 'in' ? items : ordered.slice(start, end));
  }

  private oneOf(property: string, values: readonly unknown[]): Members {
    return values.length ? { OR: values.map((equals) => ({ [property]: { equals } })) } : this.noRow();
  }

  /**
   * Prisma puts the text into LIKE as it is. SQLite then has no way to escape `%` or `_`, and LIKE knows only the
   * cases of ASCII there and in PostgreSQL's C locale. Such a character is spelled in each case, or becomes `_`.
   */
  private contains(property: string, text: string): Members | undefined {
    const { model, isPostgres } = this.source;
    const column = model.columns[property];
    if (column?.values && !column.array) {
      const pattern = new RegExp(anyCaseRegex(text), 'u');
      return this.oneOf(
        property,
        column.values.filter((value) => pattern.test(value)),
      );
    }
    if (column?.type !== 'text' || column.array) {
      this.isExact = false;
      return undefined;
    }
    let patterns = [''];
    let spelled = 0;
    for (const character of text) {
      let forms = character < '\x80' ? [character] : casesOf(character);
      if (isPostgres && '\\%_'.includes(character)) {
        forms = [`\\${character}`];
      } else if ('%_'.includes(character) || (forms.length > 1 && ++spelled > MAX_SPELLED_LETTERS)) {
        forms = ['_'];
        this.isExact = false;
      }
      patterns = patterns.flatMap((pattern) => forms.map((form) => pattern + form));
    }
    return {
      OR: patterns.map((contains) => ({
        [property]: isPostgres ? { contains, mode: 'insensitive' } : { contains },
      })),
    };
  }
}

/** About how many values Prisma will bind. */
function sizeOf(filter: Filter): number {
  if ('native' in filter) return 1;
  if ('anyOf' in filter) return filter.anyOf.flat().reduce((sum, one) => sum + sizeOf(one), 0);
  return filter.operator === 'in'
    ? filter.value.length
    : filter.operator === 'contains'
      ? 2 ** MAX_SPELLED_LETTERS
      : 1;
}

/** Prisma refuses a query with more than 999 values on SQLite. This gives smaller ones that together find the same rows. */
export function split(source: Source, filters: readonly Filter[]): (readonly Filter[])[] {
  const sizes = filters.map(sizeOf);
  if (sizes.reduce((sum, size) => sum + size, 0) <= (source.isPostgres ? 30_000 : 800)) return [filters];
  const index = sizes.indexOf(Math.max(...sizes));
  const largest = filters[index];
  const halves = <T>(items: readonly T[]) => [
    items.slice(0, items.length >> 1),
    items.slice(items.length >> 1),
  ];
  let parts: readonly (readonly Filter[])[] | undefined;
  if (largest && 'anyOf' in largest) {
    parts = largest.anyOf.length > 1 ? halves(largest.anyOf).map((anyOf) => [{ anyOf }]) : largest.anyOf;
  } else if (largest && 'operator' in largest && largest.operator === 'in' && largest.value.length > 1) {
    parts = halves(largest.value).map((value) => [{ ...largest, value }]);
  }
  return parts?.flatMap((part) => split(source, filters.toSpliced(index, 1, ...part))) ?? [filters];
}
