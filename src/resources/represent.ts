import { ConstantTitle } from '../model/constant-text';
import { cycleWithoutSelf, embeddedTooDeep, MAX_EMBED_DEPTH } from '../model/nesting';
import { isAbsent, mapPresent, type Form, type Representation } from '../model/representation';
import { isList, ownMember, put, type Members } from '../values/json';
import { within } from '../values/usage-error';
import { valuesOf } from './form-values';
import { toRowState } from './state';
import { availabilityOf, toForm } from './compiled-form';
import type { Embed, View } from './compiled-definition';
import { dataOf, instanceFor, isBareId, rowContext, type RowContext } from './rows';
import type { AnyRow } from './spec';

/** A row on the way down from the root. */
interface Ancestor {
  readonly row: RowContext;
  readonly view: View;
  readonly links: Members;
  readonly parent: Ancestor | undefined;
  readonly depth: number;
}

export function represent(view: View, source: unknown, context: unknown): Representation {
  const row = rowContext(source, context);
  return build({ row, view, links: view.links(row), parent: undefined, depth: 0 });
}

function build(here: Ancestor): Representation {
  const { row, view, links } = here;
  const { spec, title, version, lockVersion } = view.definition;
  const state = toRowState(view, row);
  const representation: Representation = { type: spec.type, state, links: links as Representation['links'] };
  if (title) representation.title = title(row);
  if (typeof spec.title === 'string') ConstantTitle.mark(representation);
  if (view.embeds.length) representation.embedded = toEmbedded(here);
  if (view.forms.length) representation.forms = toForms(view, row, state);
  if (version) representation.version = version(row);
  if (lockVersion) representation.lockVersion = lockVersion(row);
  return representation;
}

/** Clients may ignore embeds, so each is linked too, unless the definition has its own link there. */
function toEmbedded(here: Ancestor): Representation['embedded'] {
  const { data, context, source } = here.row;
  let embedded: Record<string, Representation | Representation[]> | undefined;
  for (const embed of here.view.embeds) {
    const { rel } = embed;
    const related = embed.related(here.row);
    if (!isLoaded(related)) continue;
    try {
      const selves: unknown[] | undefined = isAbsent(ownMember(here.links, rel)) ? [] : undefined;
      const instances = data === source || embed.property === undefined ? undefined : source[embed.property];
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
  const row = { data: dataOf(related), context, source };
  const links = view.links(row);
  const self = links.self || undefined;
  if (self !== undefined) selves?.push(self);
  for (let ancestor: Ancestor | undefined = parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.view.definition !== view.definition) continue;
    // An ORM may load one record as several objects, so equal addresses count as well as identity.
    if (self !== undefined && (ancestor.row.source === source || ancestor.links.self === self))
      return undefined;
    if (ancestor.row.source === source) throw cycleWithoutSelf();
  }
  if (parent.depth >= MAX_EMBED_DEPTH) throw embeddedTooDeep();
  return build({ row, view, links, parent, depth: parent.depth + 1 });
}

function toForms(view: View, row: RowContext, state: Members): Record<string, Form> {
  const forms: Record<string, Form> = {};
  for (const form of view.forms) {
    const availability = availabilityOf(form, row);
    if (typeof availability === 'string') continue;
    const values = valuesOf(form, view, row, state);
    put(forms, form.name, toForm(form, availability.target, values, form.choices?.(row)));
  }
  return forms;
}
