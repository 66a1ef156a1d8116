import type { CompiledState, View } from '../../resources/compiled-definition';
import type { Narrow } from '../../resources/represent';
import { memoByObject } from '../../values/memo';
import type { Target } from './targets';

const ID: ReadonlySet<string> = new Set(['id']);

/** The keys of the state that a query asks for, of the primary resources and of each type. */
export class Selection {
  /** The same for the same keys, in whatever order and spelling. */
  readonly text: string;
  readonly narrow: Narrow;

  constructor(readonly keys: ReadonlyMap<Target, ReadonlySet<string>>) {
    const entries = [...keys];
    this.text = entries
      .map(([{ type = '' }, names]) => `${type}=${[...names].sort().join()}`)
      .sort()
      .join('&');
    const byType = new Map(
      entries.map(([{ type }, names]) => [type, memoByObject((view: View) => narrowed(view, names))]),
    );
    const ofPrimary = byType.get(undefined);
    this.narrow = (view, isPrimary) => {
      const narrow = isPrimary && ofPrimary ? ofPrimary : byType.get(view.definition.spec.type ?? '');
      return narrow ? narrow(view) : view;
    };
  }
}

/** The view with only these keys in its state. Its links, embeds and forms stay, and the forms' values with them. */
function narrowed(view: View, keys: ReadonlySet<string>): View {
  const identity = keys.has('id') || !view.fields.shows('id') ? undefined : only(view, ID);
  return { ...view, ...only(view, keys), identity };
}

function only(
  { definition, fields, embeddedFields, dayKeys }: View,
  keys: ReadonlySet<string>,
): CompiledState {
  return {
    definition,
    fields: fields.only(keys),
    embeddedFields: embeddedFields.filter(({ key }) => keys.has(key)),
    dayKeys,
  };
}
