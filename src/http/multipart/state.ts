import { wordedProblem } from '../../model/worded-problem';
import { expectsFile, type Expected } from '../../schema/input/expected';
import { baseName } from '../../schema/input/files';
import { ownMember, put } from '../../values/json';
import { show } from '../../values/usage-error';
import { phrase } from '../../words/phrase';
import { charsetOf, tryDecode } from '../charset';
import { isJsonType, type MediaType } from '../syntax';

export interface MultipartLimits {
  /** Bytes of all the parts that are read as text. */
  readonly text: number;
  readonly files: number;
  readonly parts: number;
}

export interface Part {
  readonly name: string;
  readonly fileName: string | undefined;
  /** The media type, which is `text/plain` where the part has no Content-Type. */
  readonly essence: string;
  /** The Content-Type header, if the part has one. */
  readonly declared: MediaType | undefined;
  /** A Buffer where the part may be read as text. */
  readonly content: Buffer | Blob[];
}

const BYTES = 'application/octet-stream';

/** Whether a part is a file when no schema says otherwise. */
export const looksLikeFile = (fileName: string | undefined, essence: string): boolean =>
  fileName !== undefined || essence === BYTES;

/** Whether a schema may take a part for text. `FormData` calls a `Blob` "blob", and labels an untyped one as bytes. */
export function mayBeText(fileName: string | undefined, essence: string): boolean {
  if (fileName === undefined || essence.startsWith('text/') || isJsonType(essence)) return true;
  return essence === BYTES && fileName === 'blob';
}

export const tooMuchText = (max: number) =>
  wordedProblem({
    status: 413,
    detail: phrase('The text in the body is larger than the limit of {max} bytes.', { max }),
  });

export const tooManyFiles = (max: number) =>
  wordedProblem({ status: 413, detail: phrase('The body has more than {max} files.', { max }) });

/** The parts of a multipart body. The schema decides which of them are text and which are files. */
export class Multipart {
  /** Each read gives the same `File` for a part. */
  readonly #files = new Map<Part, File>();

  constructor(
    private readonly parts: readonly Part[],
    private readonly limits: MultipartLimits,
  ) {}

  /** Text and `File`s by name, with a repeated name as a list. */
  toState(expected: Expected | undefined): Record<string, unknown> {
    const { limits } = this;
    // RFC 7578, section 4.6: a browser fills a field of this name with the charset of the other fields.
    const named = this.parts.find(({ name }) => name === '_charset_')?.content;
    const charset = (Buffer.isBuffer(named) && named.toString('latin1', 0, 40)) || 'utf-8';
    const state: Record<string, unknown> = {};
    let [textBytes, files] = [0, 0];
    for (const part of this.parts) {
      const text = textIn(part, expected && expectedAt(part.name, expected), charset);
      if (text === undefined) files++;
      else textBytes += part.content.length;
      if (files > limits.files) throw tooManyFiles(limits.files);
      if (textBytes > limits.text) throw tooMuchText(limits.text);
      const value = text ?? this.#fileOf(part);
      const earlier = ownMember(state, part.name);
      if (Array.isArray(earlier)) earlier.push(value);
      else put(state, part.name, earlier === undefined ? value : [earlier, value]);
    }
    return state;
  }

  #fileOf(part: Part): File {
    const { content, fileName = '', essence: type } = part;
    const file = this.#files.get(part) ?? new File([content].flat(), baseName(fileName), { type });
    this.#files.set(part, file);
    return file;
  }
}

/** What the schema asks for under a name such as `photo`, `scans[]`, `lines[0][photo]` or `at.zip`. */
function expectedAt(name: string, root: Expected): Expected | undefined {
  let expected: Expected | undefined = root;
  for (const step of root.names(name) ? [name] : name.split(/[.[\]]+/).filter(Boolean)) {
    expected = expected?.member(expected.types.includes('array') && /^\d+$/.test(step) ? Number(step) : step);
  }
  return expected;
}

/** Whether the schema says what a value is, or what the items of a list are. */
const isTyped = (expected: Expected | undefined) =>
  Boolean((expected?.types.includes('array') ? expected.member(0) : expected)?.types.length);

/** A part's text, or `undefined` if the part is a file. */
function textIn(part: Part, expected: Expected | undefined, formCharset: string): string | undefined {
  const { name, fileName, essence, declared, content } = part;
  if (!Buffer.isBuffer(content)) return undefined;
  const isFile = looksLikeFile(fileName, essence);
  if (expectsFile(expected)) {
    // A plain field has no Content-Type. One that is sent for a file stays text, for the schema to refuse.
    if (isFile || (declared && content.length)) return undefined;
  } else if (isFile && !isTyped(expected)) {
    return undefined;
  }
  const label = declared?.parameters.get('charset')?.toLowerCase();
  // Only a document's first bytes tell its charset. A plain field may start with any character.
  const isDocument = isFile || isJsonType(essence) || label?.startsWith('utf-16') === true;
  const charset = isDocument ? charsetOf(content, label) : (label ?? formCharset.toLowerCase());
  const text = tryDecode(content, charset, !isDocument);
  if (text !== undefined || isFile || !(essence.startsWith('text/') || isJsonType(essence))) return text;
  const template =
    'The body cannot be read. The part {name} is not valid text. Send UTF-8, or name its charset.';
  throw wordedProblem({ status: 400, detail: phrase(template, { name: show(name) }) });
}
