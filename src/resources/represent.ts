import { attachLabels } from '../model/labels';
import { attachLinkage } from '../model/linkage';
import { cycleWithoutSelf, embeddedTooDeep, MAX_EMBED_DEPTH } from '../model/nesting';
import { IDENTITY } from '../model/identity';
import { isAbsent, mapPresent, type Form, type Representation } from '../model/representation';
import { isList, ownMember, put, type Members } from '../values/json';
import { within } from '../values/usage-error';
import { showsAny, type ProtectedField } from './access';
import type { Embed, View } from './compiled-definition';
import { availabilityOf } from './compiled-form';
import { toForm, valuesOf, withoutDefaults } from './form-values';
import { isAllEmbedded, linkageOf } from './linkage';
import { protectionOf } from './protection';
import { relatedRowsIn, type RowContext } from './rows';
import { toRowState } from './state';

/** Gives the view to use in place of this one, where a client has asked for only some fields. */
export type Narrow = (view: View, isPrimary: boolean) => View;

type Hidden = readonly ProtectedField[] | undefined;

/** A row on the way down from the root. */
interface Level {
  readonly row: RowContext;
  readonly view: View;
  /** The fields of this row that the caller may not read. */
  readonly hidden: Hidden;
  readonly links: Members;
  readonly narrow: Narrow | undefined;
  readonly parent: Level | undefined;
  readonly depth: number;
}

export function represent(view: View, row: RowContext, narrow?: Narrow): Representation {
  return build(levelOf(view, row, narrow, undefined));
}

function levelOf(whole: View, row: RowContext, narrow: Narrow | undefined, parent: Level | undefined): Level {
  const view = narrow ? narrow(whole, !parent) : whole;
  const hidden = view.definition.access?.unreadable(row, row.context);
  const links = view.links(row);
  if (hidden?.length) {
    for (const { rel, properties } of view.definition.linkedProperties) {
      if (showsAny(hidden, properties) && rel in links) put(links, rel, undefined);
    }
  }
  return { row, view, hidden, links, narrow, parent, depth: parent ? parent.depth + 1 : 0 };
}

function build(here: Level): Representation {
  const { row, view, links } = here;
  const { spec, title, version, lockVersion } = view.definition;
  const state = toRowState(view, row, here.hidden);
  const representation: Representation = { type: spec.type, state, links: links as Representation['links'] };
  if (view.identity) {
    Object.assign(representation, { [IDENTITY]: toRowState(view.identity, row, here.hidden) });
  }
  if (title) representation.title = title(row);
  if (view.labels) attachLabels(representation, view.labels);
  if (view.embeds.length) representation.embedded = toEmbedded(here);
  if (!isAllEmbedded(view.definition, representation.embedded)) addLinkage(representation, here);
  if (view.forms.length) representation.forms = toForms(here, state);
  if (version) representation.version = version(row);
  if (lockVersion) representation.lockVersion = lockVersion(row);
  return representation;
}

function addLinkage(representation: Representation, here: Level): void {
  attachLinkage(representation, () => linkageOf(here, (embed) => isHiddenEmbed(embed, here.hidden)));
}

/** Whether an embed would show a field that the caller may not read: its key, or the related rows themselves. */
export function isHiddenEmbed({ relation, rowName }: Embed, hidden: Hidden): boolean {
  return hidden !== undefined && showsAny(hidden, [rowName, ...(relation?.shownProperties ?? [])]);
}

/** Clients may ignore embeds, so each is linked too, unless the definition has its own link there. */
function toEmbedded(here: Level): Representation['embedded'] {
  let embedded: Record<string, Representation | Representation[]> | undefined;
  for (const embed of here.view.embeds) {
    const { rel } = embed;
    if (isHiddenEmbed(embed, here.hidden)) continue;
    try {
      const related = here.row.embeds?.has(rel) ? here.row.embeds.get(rel) : relatedRowsIn(here.row, embed);
      if (!related) continue;
      // A client may send the links back as the whole relation, so they include the rows that it may not see.
      if (embed.relation?.kind === 'key' && !Object.hasOwn(here.links, rel)) {
        put(here.links, rel, embed.relation.link(here.row));
      }
      const selves: unknown[] | undefined = isAbsent(ownMember(here.links, rel)) ? [] : undefined;
      const content = isList(related)
        ? mapPresent(related, (one) => embedOne(one as RowContext, embed, here, selves))
        : embedOne(related, embed, here, selves);
      if (content) put((embedded ??= {}), rel, content);
      if (selves?.length) put(here.links, rel, isList(related) ? selves : selves[0]);
    } catch (error) {
      throw within(error, 'embedded', rel);
    }
  }
  return embedded;
}

/** Adds the row's address to `selves`. A row that is its own ancestor gives only that. */
function embedOne(
  row: RowContext,
  { view }: Embed,
  parent: Level,
  selves?: unknown[],
): Representation | undefined {
  const here = levelOf(view, row, parent.narrow, parent);
  const self = here.links.self || undefined;
  if (self !== undefined) selves?.push(self);
  for (let ancestor: Level | undefined = parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.view.definition !== view.definition) continue;
    const isSameObject = ancestor.row.source === row.source;
    // An ORM may load one record as several objects, so equal addresses count as well as identity.
    if (self !== undefined && (isSameObject || ancestor.links.self === self)) return undefined;
    if (isSameObject) throw cycleWithoutSelf();
  }
  if (parent.depth >= MAX_EMBED_DEPTH) throw embeddedTooDeep();
  return build(here);
}

function toForms({ view, row, hidden }: Level, state: Members): Record<string, Form> {
  const protection = hidden && protectionOf(view.definition, row, row.context, hidden);
  const forms: Record<string, Form> = {};
  for (const form of view.forms) {
    const availability = availabilityOf(form, row);
    if (typeof availability === 'string') continue;
    const values = withoutDefaults(valuesOf(form, view, row, state, protection), form, protection);
    put(forms, form.name, toForm(form, row, availability.target, values, protection));
  }
  return forms;
}
