import { isQueryMethod, type Resource, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { encodeValue } from '../../urls/encode';
import { queryPairs, queryValues, splitUrl } from '../../urls/query';
import type { Json } from '../../values/json';
import { selection } from '../shared/inputs';
import { isSafeHref } from './markup';

type Pair = readonly [name: string, value: string];

/** One value of one field that narrows the list. */
export interface ActiveFilter {
  readonly field: Field;
  readonly value: string;
  /** The list without it. */
  readonly href: string;
}

export interface Sorting {
  /** Set when the list is sorted by this key first. */
  readonly order: 'ascending' | 'descending' | undefined;
  /** The list sorted by this key: descending if it is ascending now, and otherwise ascending. */
  readonly href: string;
}

const SORT = 'sort';

/**
 * The query in force on a collection's page, read from its search form, and the links that change it. The links are
 * built from the form's values and not from the page's URL, which may spell `dueOn.lt` as `filter[dueOn][lt]`.
 */
export class ListQuery {
  /** Parameters that the form has no field for, such as `limit` or `embed`, and that a new search should keep. */
  readonly carried: readonly Pair[];
  readonly #self: string;
  readonly #pairs: readonly Pair[];

  /** `undefined` unless the collection has a GET form that leads back to it. */
  static of(resource: Resource): ListQuery | undefined {
    const { collection, self, forms } = resource;
    if (!collection || self === undefined || !isSafeHref(self)) return undefined;
    const { path } = splitUrl(self);
    const form = forms.find(({ method, target }) => isQueryMethod(method) && splitUrl(target).path === path);
    return form && new ListQuery(form, self, resource);
  }

  private constructor(
    readonly form: ResourceForm,
    self: string,
    { links }: Resource,
  ) {
    this.#self = self;
    const ownHeads = new Set(['filter', ...form.flatFields.map(({ name }) => headOf(name))]);
    // A parameter that the link to the first page lacks is a position, such as `page=3`, and is dropped.
    const onFirstPage = queryPairs(links.find(({ rel }) => rel === 'first')?.items[0]?.href ?? '');
    this.carried = queryPairs(self).filter(
      ([name, value]) =>
        !ownHeads.has(headOf(name)) && onFirstPage.some((pair) => pair[0] === name && pair[1] === value),
    );
    this.#pairs = form.flatFields.flatMap((field) => {
      const values = selection(this.valueOf(field)).filter(Boolean);
      const isDefault = !field.hidden && values.join() === selection(field.default).join();
      return isDefault ? [] : values.map((value): Pair => [field.name, value]);
    });
  }

  /** The field's prefill, or else what the URL has, for a form that was given no `values`. */
  valueOf(field: Field): Json | undefined {
    const prefill = this.form.prefill(field);
    if (field.secret || field.hidden || (prefill !== undefined && prefill !== field.default)) return prefill;
    const given = queryValues(this.#self, field.name).filter(Boolean);
    return (given.length > 1 ? given : given[0]) ?? prefill;
  }

  get filters(): ActiveFilter[] {
    return this.#pairs.flatMap((pair) => {
      const field = this.#filterOf(pair);
      return field
        ? { field, value: pair[1], href: this.#href(this.#pairs.filter((one) => one !== pair)) }
        : [];
    });
  }

  /** The list without any filter, in the same order. */
  get unfiltered(): string {
    return this.#href(this.#pairs.filter((pair) => !this.#filterOf(pair)));
  }

  /** `undefined` unless the form's `sort` field offers both `key` and `-key`. */
  sortingBy(key: string): Sorting | undefined {
    const field = this.form.flatFields.find(({ name }) => name === SORT);
    const offers = (value: string) => field?.choices?.some((choice) => choice.value === value);
    if (!field || !offers(key) || !offers(`-${key}`)) return undefined;
    const current = selection(this.valueOf(field))[0]?.split(',')[0];
    const order = current === key ? 'ascending' : current === `-${key}` ? 'descending' : undefined;
    const others = this.#pairs.filter(([name]) => name !== SORT);
    return { order, href: this.#href([...others, [SORT, order === 'ascending' ? `-${key}` : key]]) };
  }

  /** The field of a parameter that the user may remove. */
  #filterOf([name]: Pair): Field | undefined {
    return this.form.flatFields.find(
      (one) => one.name === name && name !== SORT && !one.hidden && !one.required,
    );
  }

  #href(pairs: readonly Pair[]): string {
    const query = [...pairs, ...this.carried].map((pair) => pair.map(encodeValue).join('=')).join('&');
    return splitUrl(this.form.target).path + (query && `?${query}`);
  }
}

/** `dueOn`, of `dueOn[lt]` or `dueOn.lt`. */
const headOf = (name: string) => name.replace(/[[.].*/s, '');
