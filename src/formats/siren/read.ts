import type { SentResource } from '../../model/linkage';
import type { Expected } from '../../schema/input/expected';
import { isList, isRecord, put, toList, valueAt, type Members } from '../../values/json';
import type { RenderContext } from '../formatter';
import { isAsked, withRelations } from '../shared/related';
import { relationsInList } from '../shared/sent-relations';
import { refusal } from '../shared/unreadable';
import { phrase } from '../../words/phrase';

const CONTROLS = ['class', 'rel', 'title', 'entities', 'actions', 'links'];

export function readSiren(document: unknown, { expected }: RenderContext): unknown {
  const isEntity =
    isRecord(document) &&
    (isRecord(document.properties) || Object.keys(document).every((key) => CONTROLS.includes(key)));
  if (!isEntity) {
    throw refusal(
      phrase(
        'The body is not a Siren document. Send the state in "properties", or plain state as application/json.',
      ),
    );
  }
  return readEntity(document, expected, selfOf(document) !== undefined);
}

function readEntity(entity: Members, expected: Expected | undefined, isFetched: boolean): Members {
  const properties = isRecord(entity.properties) ? entity.properties : {};
  if (!expected) return properties;
  const related = [...objectsIn(entity.entities), ...objectsIn(entity.links)].flatMap((one) => {
    const target =
      typeof one.href === 'string'
        ? { href: one.href }
        : {
            href: selfOf(one),
            readState: (inner: Expected | undefined) => readEntity(one, inner, isFetched),
          };
    // Under several rels an entity would be read once for each, at every level.
    return { ...target, rel: toList(one.rel).find((rel) => typeof rel === 'string' && expected.names(rel)) };
  });
  const state = withRelations(properties, related, expected, isFetched);
  // The title of an entity that we wrote is the resource's, and not a field that happens to share the name.
  for (const [key, value] of Object.entries(entity)) {
    const isControl =
      CONTROLS.includes(key) && (isFetched || objectsIn(value).some(({ rel }) => isList(rel)));
    if (key !== 'properties' && !isControl && isAsked(key, state, expected)) put(state, key, value);
  }
  return state;
}

export function readSirenControls(document: unknown): SentResource {
  const items = ['entities', 'links'].flatMap((key) => objectsIn(valueAt(document, [key])));
  return { relations: relationsInList(items, (item) => item.href ?? selfOf(item)) };
}

const objectsIn = (list: unknown) => (isList(list) ? list.filter(isRecord) : []);

function selfOf(entity: Members): string | undefined {
  const href = objectsIn(entity.links).find(({ rel }) => toList(rel).includes('self'))?.href;
  return typeof href === 'string' ? href : undefined;
}
