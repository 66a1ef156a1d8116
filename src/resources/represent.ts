import { cycleWithoutSelf, embeddedTooDeep, MAX_EMBED_DEPTH } from '../model/nesting';
import { isAbsent, mapPresent, type Form, type Representation } from '../model/representation';
import { isDictionary, isList, isRecord, ownMember, put, throughToJson } from '../values/json';
import { within, wrongValue } from '../values/mistake';
import { conceal, editValues } from './conceal';
import type { StatePlan, View } from './plan';
import type { AnyRow } from './spec';

type Members = Record<string, unknown>;

/** A row on the way down from the root. */
interface Ancestor {
  readonly given: unknown;
  readonly view: View;
  readonly links: Members;
  readonly parent: Ancestor | undefined;
  readonly depth: number;
}

export function represent(view: View, given: unknown, context: unknown): Representation {
  const row = readRow(given);
  return build(row, context, { given, view, links: view.links(row, context), parent: undefined, depth: 0 });
}

function readRow(given: unknown): AnyRow {
  const row = throughToJson(given);
  if (!isDictionary(row)) throw wrongValue(row, 'an object');
  return row;
}

function build(row: AnyRow, context: unknown, here: Ancestor): Representation {
  const { view, links } = here;
  const { type, title, version } = view.plan.spec;
  const state = toState(view, row, context);
  const representation: Representation = { type, state, links: links as Representation['links'] };
  if (title !== undefined) representation.title = typeof title === 'string' ? title : title(row, context);
  if (view.embeds.length) representation.embedded = toEmbedded(row, context, here);
  if (view.forms.length) representation.forms = toForms(view, row, context, state);
  if (version) representation.version = version(row, context);
  return representation;
}

function toState({ fields, embeddedFields }: StatePlan, row: AnyRow, context: unknown): Members {
  const state = fields.toState(row, context);
  for (const { key, embed } of embeddedFields) state[key] &&= conceal(state[key], embed.view, true);
  return state;
}

/** Clients may ignore embeds, so each is linked too, unless the definition has its own link there. */
function toEmbedded(row: AnyRow, context: unknown, here: Ancestor): Representation['embedded'] {
  let embedded: Record<string, Representation | Representation[]> | undefined;
  for (const embed of here.view.embeds) {
    const { rel } = embed;
    const related = embed.related(row, context);
    if (isAbsent(related)) continue;
    try {
      const selves: unknown[] | undefined = isAbsent(ownMember(here.links, rel)) ? [] : undefined;
      const content = isList(related)
        ? mapPresent(related, (one) => embedOne(one, embed.view, context, here, selves))
        : embedOne(related, embed.view, context, here, selves);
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
  given: unknown,
  view: View,
  context: unknown,
  parent: Ancestor,
  selves?: unknown[],
): Representation | undefined {
  const row = readRow(given);
  const links = view.links(row, context);
  const self = links.self || undefined;
  if (self !== undefined) selves?.push(self);
  for (let ancestor: Ancestor | undefined = parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.view.plan !== view.plan) continue;
    // An ORM may load one record as several objects, so equal addresses count as well as identity.
    if (self !== undefined && (ancestor.given === given || ancestor.links.self === self)) return undefined;
    if (ancestor.given === given) throw cycleWithoutSelf();
  }
  if (parent.depth >= MAX_EMBED_DEPTH) throw embeddedTooDeep();
  return build(row, context, { given, view, links, parent, depth: parent.depth + 1 });
}

function toForms(view: View, row: AnyRow, context: unknown, state: Members): Record<string, Form> {
  const forms: Record<string, Form> = {};
  for (const { name, spec, target: targetOf, values: valuesOf, edits } of view.forms) {
    const { method, title, contentType, schema, when } = spec;
    if (when && !when(row, context)) continue;
    const target = targetOf?.(row, context) as Form['target'];
    // Without its target, the form would be aimed at self.
    if (targetOf && !target) continue;
    const given = valuesOf
      ? conceal(valuesOf(row, context), view, false)
      : edits && editValues(edits, edits.fields === view.fields ? state : toState(edits, row, context));
    put(forms, name, {
      method,
      target,
      title,
      contentType,
      schema,
      values: isRecord(given) ? given : undefined,
    });
  }
  return forms;
}
