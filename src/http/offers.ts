import type { Formatter } from '../formats/formatter';
import { PROBLEM_TYPE } from '../model/problem';
import { negotiatorFor } from './accept';
import { variantOf } from './etag';
import { parseMediaType } from './syntax';

/** One media type that a formatter writes. */
export interface OfferedType {
  readonly formatter: Formatter;
  readonly mediaType: string;
  readonly essence: string;
  readonly contentType: string;
  /** The suffix that makes this media type's ETags differ from those of the others. */
  readonly variant: string;
}

/** The media types of a list of formatters, ready for negotiation. */
export class OfferedTypes {
  readonly all: readonly OfferedType[];
  readonly default: OfferedType;
  readonly streaming: readonly OfferedType[];
  /** Those whose formatter has a `protocol`. */
  readonly withProtocol: readonly OfferedType[];
  /** The first media type of each formatter. */
  readonly mainTypes: readonly string[];
  readonly #choose: (accept: string | undefined) => number;
  readonly #chooseForProblem: (accept: string | undefined) => number;
  readonly #chooseForStream: (accept: string | undefined) => number;

  constructor(formatters: readonly Formatter[]) {
    this.all = formatters.flatMap((formatter) =>
      formatter.mediaTypes.map((type) => toOfferedType(formatter, type)),
    );
    const [first] = this.all;
    if (!first) throw new TypeError('There must be at least one formatter.');
    this.default = first;
    this.withProtocol = this.all.filter(({ formatter }) => formatter.protocol !== undefined);
    this.mainTypes = formatters.flatMap(({ mediaTypes }) => mediaTypes.slice(0, 1));
    const types = this.all.map(({ mediaType }) => mediaType);
    this.#choose = negotiatorFor(types);
    this.#chooseForProblem = negotiatorFor([...types, PROBLEM_TYPE]);
    this.streaming = this.all.filter(({ formatter }) => formatter.stream !== undefined);
    this.#chooseForStream = negotiatorFor(this.streaming.map(({ mediaType }) => mediaType));
  }

  choose(accept: string | undefined): OfferedType | undefined {
    return this.all[this.#choose(accept)];
  }

  chooseForStream(accept: string | undefined): OfferedType | undefined {
    return this.streaming[this.#chooseForStream(accept)];
  }

  /** `undefined` when the client prefers problem details, or accepts none of the formats. */
  chooseForProblem(accept: string | undefined): OfferedType | undefined {
    return this.all[this.#chooseForProblem(accept)];
  }
}

/** Only `text/*` gets a charset. JSON defines none, and some clients break when they get one. */
function toOfferedType(formatter: Formatter, mediaType: string): OfferedType {
  const parsed = parseMediaType(mediaType);
  const essence = parsed?.essence ?? mediaType;
  const needsCharset = essence.startsWith('text/') && !parsed?.parameters.has('charset');
  const contentType = essence + mediaType.slice(essence.length) + (needsCharset ? '; charset=utf-8' : '');
  return { formatter, mediaType, essence, contentType, variant: variantOf(contentType) };
}
