import { isDictionary, isList, isRecord, put, valueAt, type Path } from '../../values/json';
import { phrase } from '../../words/phrase';
import { fieldMessage, type FieldMessage } from '../check/validation-error';
import type { FileRules } from '../shape/file';
import type { Shape } from '../shape/shape';

/** A file in a converted submission, where the schema has a file field. */
export interface PlacedFile {
  readonly path: Path;
  readonly file: File;
  readonly rules: FileRules;
}

const BASE64 = /^[\w+/-]*={0,2}$/;

export const isFile = (value: unknown): value is File => value instanceof File;

/** A name without any folder, since the client chooses it. */
export function baseName(name: string): string {
  const base = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  return base === '.' || base === '..' ? '' : base.replace(/\p{Cc}/gu, '');
}

/** The file or files that a file field was given. `undefined` for a control that was left empty. */
export function fromFileControl(given: unknown, shape: Shape): unknown {
  if (given === '') return undefined;
  if (shape.file) return fromFileObject(given);
  if (given === '[]') return [];
  if (!isList(given)) return given === null ? given : [fromFileObject(given)];
  const files = given.filter((one) => one !== '').map(fromFileObject);
  return files.length || !given.length ? files : undefined;
}

/** Ion has no multipart. Its clients send a file in JSON, as an object with the content in base64url. */
function fromFileObject(given: unknown): unknown {
  if (!isDictionary(given)) return given;
  const { name, mediatype: type, value } = given;
  if (typeof name !== 'string' || typeof type !== 'string' || typeof value !== 'string') return given;
  return BASE64.test(value) ? new File([Buffer.from(value, 'base64url')], baseName(name), { type }) : given;
}

export function complaintAboutFile(
  value: unknown,
  { mediaTypes, minSize = 0, maxSize = Infinity }: FileRules,
): FieldMessage | undefined {
  if (!isFile(value)) return fieldMessage('{field} must be {expected}', { expected: phrase('a file') });
  if (value.size > maxSize) {
    return fieldMessage('{field} must be a file of at most {max} bytes', { max: maxSize });
  }
  if (value.size < minSize) {
    return value.size
      ? fieldMessage('{field} must be a file of at least {min} bytes', { min: minSize })
      : fieldMessage('{field} must not be empty');
  }
  if (!mediaTypes || mediaTypes.some((range) => isInRange(value.type, range))) return undefined;
  return fieldMessage('{field} must be a file of the type {types}', { types: mediaTypes.join(', ') });
}

function isInRange(type: string, range: string): boolean {
  const [essence = '', wanted = ''] = [type, range].map((one) => one.split(';', 1)[0]?.trim().toLowerCase());
  return (
    wanted === '*/*' || (wanted.endsWith('/*') ? essence.startsWith(wanted.slice(0, -1)) : essence === wanted)
  );
}

/** Puts a value in the place of each file. */
export function replaceFiles(
  root: unknown,
  files: readonly PlacedFile[],
  by: (placed: PlacedFile, index: number) => unknown,
): void {
  for (const [index, placed] of files.entries()) {
    const holder = valueAt(root, placed.path.slice(0, -1));
    if (isRecord(holder) || isList(holder)) {
      put(holder as Record<string, unknown>, String(placed.path.at(-1)), by(placed, index));
    }
  }
}

/** To a JSON Schema a file is a string. This one has a length that passes, and differs from its neighbours. */
export function toPlaceholder({ rules }: PlacedFile, index: number): string {
  return String.fromCharCode(0x100 + index).padEnd(rules.minSize ?? 0);
}
