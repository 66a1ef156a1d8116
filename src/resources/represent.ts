import { ConstantTitle } from '../model/constant-text';
import { cycleWithoutSelf, embeddedTooDeep, MAX_EMBED_DEPTH } from '../model/nesting';
import { isAbsent, mapPresent, type Form, type Representation } from '../model/representation';
import { isList, isRecord, ownMember, put, type Members } from '../values/json';
import { within } from '../values/usage-error';
import { conceal, editValues } from './conceal';
import { toForm } from './compiled-form';
import type { Embed, CompiledState, View, ViewForm } from './compiled-definition';
import { dataOf, instanceFor, isBareId } from './rows';
import type { AnyRow } from './spec';

/** A row on the way down from the root. */
interface Ancestor {
  readonly source: AnyRow;
  readonly view: View;
  readonly links: Members;
  readonly parent: Ancestor | undefined;
  readonly depth: number;
}

export function represent(view: View, row: unknown, context: unknown): Representation {
  const data = dataOf(row);
  const source = row as AnyRow;
  return build(data, context, {
    source,
    view,
    links: view.links(data, context, source),
    parent: undefined,
    depth: 0,
  });
}

function build(data: AnyRow, context: unknown, here: Ancestor): Representation {
  const { view, links, source } = here;
  const { spec, title, version, lockVersion } = view.definition;
  const state = toRowState(view, data, context, source);
  const representation: Representation = { type: spec.type, state, links: links as Representation['links'] };
  if (title) representation.title = title(data, context, source);
  if (typeof spec.title === 'string') ConstantTitle.mark(representation);
  if (view.embeds.length) representation.embedded = toEmbedded(data, context, here);
  if (view.forms.length) representation.forms = toForms(view, data, context, source, state);
  if (version) representation.version = version(data, context, source);
  if (lockVersion) representation.lockVersion = lockVersion(data, context, source);
  return representation;
}

export function toRowState(
  { fields, embeddedFields }: CompiledState,
  data: AnyRow,
  context: unknown,
  source: AnyRow,
): Members {
  const state = fields.toState(data, context, source);
  for (const { key, embed } of embeddedFields) state[key] &&= conceal(state[key], embed.view, true);
  return state;
}

/** Clients may ignore embeds, so each is linked too, unless the definition has its own link there. */
function toEmbedded(data: AnyRow, context: unknown, here: Ancestor): Representation['embedded'] {
  let embedded: Record<string, Representation | Representation[]> | undefined;
  for (const embed of here.view.embeds) {
    const { rel } = embed;
    const related = embed.related(data, context, here.source);
    if (!isLoaded(related)) continue;
    try {
      const selves: unknown[] | undefined = isAbsent(ownMember(here.links, rel)) ? [] : undefined;
      const instances =
        data === here.source || embed.property === undefined ? undefined : here.source[embed.property];
      const content = isList(related)
        ? embedAll(related, instances, embed, context, here, selves)
        : embedOne(related, instanceFor(related, instances), embed, context, here, selves);
      if (content) put((embedded ??= {}), rel, content);
      if (selves?.length) put(here.links, rel, isList(related) ? selves : selves[0]);
    } catch (error) {
      throw within(error, 'embedded', rel);
    }
  }
  return embedded;
}

function isLoaded(related: unknown): boolean {
  return isList(related)
    ? !related.length || !related.every(isBareId)
    : !isAbsent(related) && !isBareId(related);
}

function embedAll(
  related: readonly unknown[],
  instances: unknown,
  embed: Embed,
  context: unknown,
  parent: Ancestor,
  selves?: unknown[],
): Representation[] {
  return mapPresent(related, (one, index) =>
    embedOne(one, instanceFor(one, instances, index), embed, context, parent, selves),
  );
}

/** Adds the row's address to `selves`. A row that is its own ancestor gives only that. */
function embedOne(
  related: unknown,
  source: AnyRow,
  { view }: Embed,
  context: unknown,
  parent: Ancestor,
  selves?: unknown[],
): Representation | undefined {
  const data = dataOf(related);
  const links = view.links(data, context, source);
  const self = links.self || undefined;
  if (self !== undefined) selves?.push(self);
  for (let ancestor: Ancestor | undefined = parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.view.definition !== view.definition) continue;
    // An ORM may load one record as several objects, so equal addresses count as well as identity.
    if (self !== undefined && (ancestor.source === source || ancestor.links.self === self)) return undefined;
    if (ancestor.source === source) throw cycleWithoutSelf();
  }
  if (parent.depth >= MAX_EMBED_DEPTH) throw embeddedTooDeep();
  return build(data, context, { source, view, links, parent, depth: parent.depth + 1 });
}

function toForms(
  view: View,
  data: AnyRow,
  context: unknown,
  source: AnyRow,
  state: Members,
): Record<string, Form> {
  const forms: Record<string, Form> = {};
  for (const form of view.forms) {
    if (form.permit?.(data, context, source) === false || form.when?.(data, context, source) === false) {
      continue;
    }
    const target = form.target?.(data, context, source);
    // Without its target, the form would be aimed at self.
    if (form.target && !target) continue;
    const values = valuesOf(form, view, data, context, source, state);
    put(forms, form.name, toForm(form, target, values, form.choices?.(data, context, source)));
  }
  return forms;
}

/** What a form of this view starts with. `state` is the view's. */
export function valuesOf(
  { values, edits }: ViewForm,
  view: View,
  data: AnyRow,
  context: unknown,
  source: AnyRow,
  state: Members,
): object | undefined {
  const given = values
    ? conceal(values(data, context, source), view, false)
    : edits &&
      editValues(edits, edits.fields === view.fields ? state : toRowState(edits, data, context, source));
  return isRecord(given) ? given : undefined;
}
