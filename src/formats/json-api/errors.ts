import type { ProblemDetails } from '../../model/problem';
import { decodeValue } from '../../urls/encode';
import { isList, isRecord, parsePointer, valueAt, type Json } from '../../values/json';
import type { RenderContext } from '../formatter';
import { toMeta } from './names';

type Request = Pick<RenderContext, 'submitted' | 'submittedUnder'>;

/** With `isStrict`, a pointer leads only to something that the request's document has. */
export function toErrors(
  { status, title, detail, type, instance, ...extensions }: ProblemDetails,
  request: Request,
  isStrict: boolean,
): object[] {
  const common = { status: String(status), title, code: type, links: instance && { about: instance } };
  const { errors, ...others } = extensions;
  if (!isList(errors) || !errors.length || !errors.every(isFieldError)) {
    return [{ ...common, detail, meta: toMeta(extensions) }];
  }
  const toSource = (pointer: string) => {
    // An invalid body is a 422, and an invalid query a 400. Either may name a field that is forbidden.
    const isQuery = status === 400 || (status === 403 && isStrict && request.submitted === undefined);
    if (isQuery && pointer) return { parameter: parsePointer(pointer).join('.') };
    const place = placeInDocument(pointer, request);
    return { pointer: isStrict && request.submitted ? existingPart(place, request.submitted) : place };
  };
  return errors.map((error) => ({
    ...common,
    detail: error.detail,
    source: toSource(decodeValue(error.pointer.slice(1)) ?? ''),
    meta: toMeta(others),
  }));
}

function isFieldError(error: Json): error is { pointer: string; detail: string } {
  const { pointer, detail } = isRecord(error) ? error : {};
  return typeof detail === 'string' && typeof pointer === 'string' && pointer.startsWith('#');
}

/** The state is put together from the attributes, the relationships and the id. */
function placeInDocument(pointer: string, { submitted, submittedUnder }: Request): string {
  const [field = '', index = ''] = parsePointer(pointer);
  const name = submittedUnder?.get(field) ?? field;
  const at = (...path: string[]) => valueAt(submitted, ['data', ...path]);
  if (name !== field || at('attributes', name) === undefined) {
    const linkage = at('relationships', name, 'data');
    const item = isList(linkage) && /^\d+$/.test(index) ? `/${index}` : '';
    const step = name.replaceAll('~', '~0').replaceAll('/', '~1');
    if (linkage !== undefined) return `/data/relationships/${step}/data${item}`;
    if (
      (name === 'id' || name === 'type') &&
      at(name) !== undefined &&
      at('meta', 'state', 'type') === undefined
    ) {
      return `/data/${name}`;
    }
  }
  return `/data/attributes${pointer}`;
}

/** A missing attribute is pointed at by the object that lacks it. */
function existingPart(pointer: string, document: unknown): string {
  const steps = parsePointer(pointer);
  const end = steps.findIndex((_, index) => valueAt(document, steps.slice(0, index + 1)) === undefined);
  return end < 0 ? pointer : pointer.split('/', end + 1).join('/');
}
