import { match, parse, stringify, TokenData, type MatchOptions, type Token } from 'path-to-regexp';
import { isList, put } from '../values/json';
import { within } from '../values/usage-error';
import { decodeValue, encodeHref, isRootRelative } from './encode';
import { splitUrl } from './query';
import { toVariable } from './template';
import { checkSegment, isPlainSegment, writeValue } from './value';

/** Parameters as a path holds them: text, or the segments of a wildcard. */
export type PathTexts = Readonly<Record<string, string | string[]>>;

export interface PathParameter {
  readonly name: string;
  readonly isRequired: boolean;
  readonly isWildcard: boolean;
}

type Values = Readonly<Record<string, unknown>>;

/**
 * `find` tries each segment of an href as the start of the pattern. The href may be a client's, so its length is
 * bounded.
 */
const MAX_PATH_LENGTH = 8192;

/** A path with parameters, which can be written, matched and shown as a template. */
export class PathPattern {
  readonly parameters: readonly PathParameter[];
  /** The RFC 6570 template. */
  readonly template: string;
  readonly #data: TokenData;
  readonly #hasGroups: boolean;
  #matchExactly: ((path: string) => PathTexts | undefined) | undefined;

  /** From Express's syntax. */
  static parse(path: string): PathPattern {
    return new PathPattern(parse(path, { encodePath: encodeHref }));
  }

  static literal(path: string): PathPattern {
    return new PathPattern(new TokenData([{ type: 'text', value: encodeHref(path) }]));
  }

  private constructor(data: TokenData) {
    this.#data = data;
    this.#hasGroups = data.tokens.some(({ type }) => type === 'group');
    this.parameters = parametersOf(data.tokens, true);
    this.template = writeTemplate(data.tokens);
  }

  get tokens(): readonly Token[] {
    return this.#data.tokens;
  }

  /** In Express's syntax, with its text percent-encoded as it is in a request. */
  get encoded(): string {
    return stringify(this.#data);
  }

  /**
   * The template without its parameters' names, such as `/orders/{}`. It tells whether two patterns are the same
   * path.
   */
  get outline(): string {
    return this.template.replace(/\{([/.]?)[^*}]*/g, '{$1').replace(/(?<=.)\/$/, '');
  }

  /** `properties` says which of the values a parameter takes, where that is not the one of its own name. */
  write(values: Values, properties?: ReadonlyMap<string, string>): string {
    const href = writePath(this.#data.tokens, values, properties);
    // Without its optional part, "/{:lang}/:page" would begin with two slashes, and so name a host.
    return this.#hasGroups && !isRootRelative(href) ? href.replace(/^\/*/, '/') : href;
  }

  /** Gives a function from a whole path to its parameters. Malformed escapes match nothing. */
  matcher(options: MatchOptions): (path: string) => PathTexts | undefined {
    const matchPath = match<PathTexts>(this.#data, options);
    return (path) => {
      if (!path.includes('%')) return toTexts(matchPath(path), this.parameters);
      if (decodeValue(path) === undefined) return undefined;
      return toTexts(
        matchPath(path.replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase())),
        this.parameters,
      );
    };
  }

  /** The parameters in an href that this pattern wrote, under any base URL. */
  find(href: string): PathTexts | undefined {
    const whole = splitUrl(href).path.replace(/^(?:[a-z]+:)?\/\/[^/]*/i, '');
    if (whole.length > MAX_PATH_LENGTH || decodeValue(whole) === undefined) return undefined;
    const encoded = encodeHref(whole);
    this.#matchExactly ??= this.matcher({ sensitive: true });
    for (let start = 0; start >= 0; start = encoded.indexOf('/', start + 1)) {
      const found = this.#matchExactly(encoded.slice(start));
      if (found) return found;
    }
    return undefined;
  }
}

/**
 * Copies the matched parameters into an ordinary object. path-to-regexp's has no prototype, which makes spreading it
 * slow.
 */
function toTexts(
  found: false | { params: PathTexts },
  parameters: readonly PathParameter[],
): PathTexts | undefined {
  if (!found) return undefined;
  const texts: Record<string, string | string[]> = {};
  for (const { name } of parameters) {
    const text = found.params[name];
    if (text !== undefined) put(texts, name, text);
  }
  return texts;
}

function parametersOf(tokens: readonly Token[], isRequired: boolean): PathParameter[] {
  return tokens.flatMap((token) => {
    if (token.type === 'group') return parametersOf(token.tokens, false);
    return token.type === 'text'
      ? []
      : { name: token.name, isRequired, isWildcard: token.type === 'wildcard' };
  });
}

function writePath(
  tokens: readonly Token[],
  values: Values,
  properties?: ReadonlyMap<string, string>,
): string {
  let path = '';
  for (const token of tokens) {
    if (token.type === 'text') {
      path += token.value;
    } else if (token.type === 'group') {
      const isGiven = (inner: Token) =>
        !('name' in inner) || (values[properties?.get(inner.name) ?? inner.name] ?? null) !== null;
      if (token.tokens.every(isGiven)) path += writePath(token.tokens, values, properties);
    } else {
      const name = properties?.get(token.name) ?? token.name;
      const value = values[name];
      try {
        path +=
          token.type === 'wildcard' && isList(value) && value.length
            ? value.map(writeSegment).join('/')
            : writeSegment(value);
      } catch (error) {
        throw within(error, name);
      }
    }
  }
  return path;
}

function writeSegment(value: unknown): string {
  return isPlainSegment(value) ? String(value) : checkSegment(writeValue(value));
}

function writeTemplate(tokens: readonly Token[]): string {
  let template = '';
  for (const token of tokens) {
    if (token.type === 'text') {
      template += token.value;
    } else if (token.type === 'group') {
      // "{/:id}" and "{.:ext}" have operators of their own, which drop the separator with a missing value.
      template += writeTemplate(token.tokens).replace(/^([/.])\{(?=[^/][^{]*$)/, '{$1');
    } else {
      const name = toVariable(token.name);
      const isWholeSegments = token.type === 'wildcard' && template.endsWith('/');
      template = isWholeSegments ? `${template.slice(0, -1)}{/${name}*}` : `${template}{${name}}`;
    }
  }
  return template;
}
