import type { CompiledState, View } from '../../resources/compiled-definition';
import { memoByObject } from '../../values/memo';

/** Clients choose the fieldsets, so only so many copies of one view are kept. */
const MAX_COPIES = 100;
const MAX_KEY_LENGTH = 2000;

const copiesOf = memoByObject<View, Map<string, View>>(() => new Map());

/** The keys of the state that one request asks for, of the primary resources or of a type. */
export class Fieldset {
  /** The same for the same names, in whatever order. */
  readonly key: string;
  #last: { readonly whole: View; readonly narrowed: View } | undefined;

  constructor(private readonly names: ReadonlySet<string>) {
    this.key = [...names].sort().join();
  }

  /** The view with only these keys in its state. Its links, embeds and forms stay, and the forms' values with them. */
  narrow(whole: View): View {
    if (this.#last?.whole === whole) return this.#last.narrowed;
    const copies = copiesOf(whole);
    let narrowed = copies.get(this.key);
    if (!narrowed) {
      const identity = this.names.has('id') || !whole.fields.shows('id') ? undefined : only(whole, ID);
      narrowed = { ...whole, ...only(whole, this.names), identity };
      if (copies.size === MAX_COPIES) copies.clear();
      if (this.key.length <= MAX_KEY_LENGTH) copies.set(this.key, narrowed);
    }
    this.#last = { whole, narrowed };
    return narrowed;
  }
}

const ID: ReadonlySet<string> = new Set(['id']);

function only({ definition, fields, embeddedFields }: View, keys: ReadonlySet<string>): CompiledState {
  return {
    definition,
    fields: fields.only(keys),
    embeddedFields: embeddedFields.filter(({ key }) => keys.has(key)),
  };
}
