/** One test of a row's property. A list of these means that all must hold. */
export type Condition<Property = string, Value = unknown> =
  /** `ne` also holds for a row that has no value. On a property that is a list, `eq` means that it holds the value. */
  | {
      readonly property: Property;
      readonly operator: 'eq' | 'ne' | 'lt' | 'lte' | 'gt' | 'gte';
      readonly value: Value;
    }
  /** Equal to one of the values. On a property that is a list, it holds one of them. */
  | { readonly property: Property; readonly operator: 'in'; readonly value: readonly Value[] }
  /** With `true`, the row has no value there. With `false`, it has one. */
  | { readonly property: Property; readonly operator: 'null'; readonly value: boolean };

/** Holds when any of the properties contains the text, in any letter case. `%` and `_` are ordinary characters. */
export interface Search<Property = string> {
  readonly text: string;
  readonly properties: readonly Property[];
}

/** One level of an order. Rows that have no value come last, in both directions. */
export interface SortKey<Property = string> {
  readonly property: Property;
  readonly descending: boolean;
}
