import { readEmbedded, readHal, readSelf } from '../formats/hal/read';
import { invalid, refuseUnreadable } from '../model/invalid';
import type { Checker } from '../schema/input/checker';
import { checkStructure } from '../schema/input/parse-json';
import { messageFor } from '../schema/check/messages';
import { toFieldErrors, toPointer } from '../schema/check/validation-error';
import { bindingOf } from '../urls/route-binding';
import { isList, isRecord, put, type Path, type Members } from '../values/json';
import { formatPath } from '../values/usage-error';
import { phrase } from '../words/phrase';
import type { View } from './compiled-definition';

export function parse(view: View, document: unknown): Members {
  refuseUnreadable('document', () => checkStructure(document));
  return toRow(view, document, []);
}

function toRow(view: View, document: unknown, path: Path): Members {
  const { fields, definition } = view;
  if (!isRecord(document)) {
    throw invalid(
      422,
      toFieldErrors([{ path, message: messageFor('type', 'object') }], phrase('the document')),
    );
  }
  const state = readHal(document) as Members;
  // An embedded summary need not meet the schema of the whole resource.
  const checker = view === definition.main ? definition.checker : undefined;
  const row: Members = { ...routeParameters(view, document) };
  for (const [key, value] of Object.entries(checker ? check(checker, view, state, path) : state)) {
    const property = fields.propertyOf(key);
    if (property !== undefined) put(row, property, value);
  }
  for (const embed of view.embeds) {
    const related = readEmbedded(document, embed.rel);
    if (embed.property === undefined || related === undefined || related === null) continue;
    const place = [...path, '_embedded', embed.rel];
    const rows = isList(related)
      ? related.map((one, index) => toRow(embed.view, one, [...place, index]))
      : toRow(embed.view, related, place);
    put(row, embed.property, rows);
  }
  return row;
}

function routeParameters({ definition }: View, document: Members): Members {
  const self = readSelf(document);
  return self === undefined ? {} : { ...bindingOf(definition.spec.links?.self)?.toRow(self) };
}

function check({ check, shape }: Checker, { fields }: View, state: Members, path: Path): Members {
  // Computed fields come back in every document that a client fetched, and are not the client's doing.
  const isComputed = (key: string) =>
    !shape.properties.has(key) &&
    fields.declared?.some((field) => field.key === key && typeof field.source !== 'string');
  const value = Object.fromEntries(Object.entries(state).filter(([key]) => !isComputed(key)));
  const result = refuseUnreadable('document', () => check({ value, fromText: false, partial: true }));
  if ('then' in result) {
    throw new TypeError('parse: the schema is asynchronous. Check it with validate() instead.');
  }
  if (!result.errors.length) return isRecord(result.value) ? result.value : {};
  if (!path.length) throw invalid(422, result.errors);
  const field = formatPath(path.filter((step) => step !== '_embedded'));
  throw invalid(
    422,
    result.errors.map(({ pointer, detail }) => ({
      pointer: toPointer(path) + pointer.slice(1),
      detail: phrase('{field}: {message}', { field, message: detail }),
    })),
  );
}
