import { toMemberName } from '../../formats/json-api/names';
import type { CompiledDefinition, View } from '../../resources/compiled-definition';
import { shapeOf } from '../../schema/shape/shape';
import { memoByObject } from '../../values/memo';
import { isAmong } from '../listed-fields';
import type { Caller } from '../parameter';

/** What one `fields` parameter narrows: the primary resources, or all those of a type. */
export interface Target {
  readonly type: string | undefined;
  /** The views that such resources may be shown in. */
  readonly views: View[];
}

/** The types that an answer in this view may hold, at any depth. */
export function typesBelow(top: View): Target[] {
  const views = new Set([top]);
  const targets = new Map<string, Target>();
  for (const view of views) {
    for (const embed of view.embeds) views.add(embed.view);
    const { spec, main } = view.definition;
    const { type } = spec;
    if (type === undefined) continue;
    targets.set(type, { type, views: [...new Set([...(targets.get(type)?.views ?? []), view, main])] });
  }
  return [...targets.values()];
}

/** The keys of a view's state. `null` where they are whatever a row has, and no schema tells. */
const keysOf = memoByObject(({ fields, definition: { spec } }: View): readonly string[] | null => {
  if (fields.declared) return fields.declared.map(({ key }) => key);
  if (!spec.schema) return null;
  return [...shapeOf(spec.schema).properties].flatMap(([key, { secret }]) =>
    secret || fields.propertyOf(key) === undefined ? [] : key,
  );
});

/** The keys that this caller may be told of. Empty where they are not known. */
export function offeredKeys({ views }: Target, caller: Caller): readonly string[] {
  const lists = views.map((view) => {
    const hidden = caller.unreadable(view.definition);
    const isShown = (key: string) => !isAmong(hidden, { key, property: view.fields.propertyOf(key) ?? key });
    return hidden.length ? keysOf(view)?.filter(isShown) : keysOf(view);
  });
  if (lists.some((keys) => !keys)) return [];
  return lists.length === 1 ? (lists[0] ?? []) : [...new Set(lists.flatMap((keys) => keys ?? []))];
}

/** A field that the caller may not read can be asked for: whether they get it is decided row by row. */
export function hasField({ views }: Target, name: string): boolean {
  return views.some((view) => (keysOf(view)?.includes(name) ?? true) || isRel(view.definition, name));
}

/** JSON:API counts relationships among the fields, so its clients name them too. Links are sent either way. */
function isRel({ spec: { links, embedded } }: CompiledDefinition, name: string): boolean {
  return Object.keys({ ...links, ...embedded }).some((rel) => rel === name || toMemberName(rel) === name);
}
