/** Splits a header at a separator that is not inside a quoted string, in one pass. */
export function splitOutsideQuotes(header: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let index = 0; index < header.length; index++) {
    const character = header[index];
    if (character === '"') {
      isQuoted = !isQuoted;
    } else if (isQuoted) {
      if (character === '\\') index++;
    } else if (character === separator) {
      parts.push(header.slice(start, index).trim());
      start = index + 1;
    }
  }
  parts.push(header.slice(start).trim());
  return parts;
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

export function unquote(text: string): string {
  return text.length > 1 && text.startsWith('"') && text.endsWith('"')
    ? text.slice(1, -1).replace(/\\(.)/g, '$1')
    : text;
}

/** `Name="value"` as its name in lower case and its value. */
export function parseParameter(text: string): [name: string, value: string] {
  const equals = text.indexOf('=');
  if (equals < 0) return [text.toLowerCase(), ''];
  return [text.slice(0, equals).trim().toLowerCase(), unquote(text.slice(equals + 1).trim())];
}

export interface MediaType {
  /** Type and subtype, in lower case. */
  readonly essence: string;
  readonly parameters: ReadonlyMap<string, string>;
}

export function parseMediaType(text: string): MediaType | undefined {
  const [essence = '', ...parameters] = splitOutsideQuotes(text, ';');
  if (!/^[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+$/.test(essence)) return undefined;
  return {
    essence: essence.toLowerCase(),
    parameters: new Map(parameters.filter(Boolean).map(parseParameter)),
  };
}

export function isJsonType(essence: string): boolean {
  return essence === 'application/json' || essence.endsWith('+json');
}

/** The statuses whose answer names a resource in `Location` (RFC 9110, section 15). */
export const LOCATED_STATUSES: readonly number[] = [201, 202, 301, 302, 303, 307, 308];
