import { isAbsent, type Form, type Representation } from '../model/representation';
import { MAX_EMBED_DEPTH } from '../model/resolver';
import { isDictionary, isList, isRecord, put, throughToJson } from '../values/json';
import { Mistake, within, wrongValue } from '../values/mistake';
import { conceal, editValues } from './conceal';
import type { Embed, View } from './plan';
import type { AnyRow } from './spec';

type Members = Record<string, unknown>;

/** A row on the way down from the root. */
interface Ancestor {
  readonly given: unknown;
  readonly view: View;
  readonly self: unknown;
  readonly parent: Ancestor | undefined;
  readonly depth: number;
}

export function represent(view: View, given: unknown, context: unknown): Representation {
  const row = readRow(given);
  return build(row, context, { given, view, self: selfOf(view, row, context), parent: undefined, depth: 0 });
}

function readRow(given: unknown): AnyRow {
  const row = throughToJson(given);
  if (!isDictionary(row)) throw wrongValue(row, 'an object');
  return row;
}

function selfOf(view: View, row: AnyRow, context: unknown): unknown {
  return view.self?.(row, context) || undefined;
}

function build(row: AnyRow, context: unknown, here: Ancestor): Representation {
  const { view, self } = here;
  const { type, title, version } = view.plan.spec;
  const state = view.fields.toState(row, context);
  for (const { key, embed } of view.embeddedFields) state[key] &&= conceal(state[key], embed.view);
  const links: Members = self === undefined ? {} : { self };
  for (const { rel, link } of view.links) {
    const value = link(row, context);
    if (value) put(links, rel, value);
  }
  const representation: Representation = { type, state, links: links as Representation['links'] };
  if (title !== undefined) representation.title = typeof title === 'string' ? title : title(row, context);
  if (view.embeds.length) representation.embedded = toEmbedded(row, context, here, links);
  if (view.forms.length) representation.forms = toForms(view, row, context, state);
  if (version) representation.version = version(row, context);
  return representation;
}

function toEmbedded(
  row: AnyRow,
  context: unknown,
  here: Ancestor,
  links: Members,
): Representation['embedded'] {
  let embedded: Record<string, Representation | Representation[]> | undefined;
  for (const embed of here.view.embeds) {
    const { rel } = embed;
    const related = embed.related(row, context);
    if (isAbsent(related)) continue;
    try {
      const selves: unknown[] = [];
      const content = isList(related)
        ? related.flatMap((one, index) => embedOne(one, embed, context, here, selves, index) ?? [])
        : embedOne(related, embed, context, here, selves);
      if (content) put((embedded ??= {}), rel, content);
      // Clients may ignore embeds, so each is linked too, unless the definition has its own link there.
      if (selves.length && !Object.hasOwn(links, rel)) put(links, rel, isList(related) ? selves : selves[0]);
    } catch (error) {
      throw within(error, 'embedded', rel);
    }
  }
  return embedded;
}

/** Adds the row's address to `selves`. A row that is its own ancestor gives only that. */
function embedOne(
  given: unknown,
  { view }: Embed,
  context: unknown,
  parent: Ancestor,
  selves: unknown[],
  index?: number,
): Representation | undefined {
  if (isAbsent(given)) return undefined;
  try {
    const row = readRow(given);
    const self = selfOf(view, row, context);
    if (self !== undefined) selves.push(self);
    for (let ancestor: Ancestor | undefined = parent; ancestor; ancestor = ancestor.parent) {
      if (ancestor.view.plan !== view.plan) continue;
      // An ORM may load one record as several objects, so equal addresses count as well as identity.
      if (self !== undefined && (ancestor.given === given || ancestor.self === self)) return undefined;
      if (ancestor.given === given)
        throw new Mistake('embeds itself and has no self link to stand in. Give it one.');
    }
    if (parent.depth >= MAX_EMBED_DEPTH) {
      throw new Mistake(
        `is embedded more than ${MAX_EMBED_DEPTH} levels deep. Use a view that embeds less.`,
        RangeError,
      );
    }
    return build(row, context, { given, view, self, parent, depth: parent.depth + 1 });
  } catch (error) {
    throw index === undefined ? error : within(error, index);
  }
}

function toForms(view: View, row: AnyRow, context: unknown, state: Members): Record<string, Form> {
  const forms: Record<string, Form> = {};
  for (const { name, spec, target: targetOf, values: valuesOf, edits } of view.forms) {
    const { method, title, contentType, schema, when } = spec;
    if (when && !when(row, context)) continue;
    const target = targetOf?.(row, context) as Form['target'];
    // Without its target, the form would be aimed at self.
    if (targetOf && !target) continue;
    const given = valuesOf ? conceal(valuesOf(row, context), view) : edits && editValues(view, state);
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
