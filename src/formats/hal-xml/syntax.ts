/**
 * Letters that every edition of XML 1.0 allows in a name. The fifth allows many more, but expat, and the
 * parsers of Java and .NET, keep to the fourth.
 */
const LETTERS =
  'A-Za-z_À-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΆΈ-ΊΌΎ-ΡΣ-ώЁ-ЌЎ-яё-ќ\\u05d0-\\u05ea\\u0621-\\u063a\\u0641-\\u064aぁ-ゔァ-ヺ一-龥가-힣';

/**
 * Matches what must be escaped in a name: any other character, text that looks like an escape, and a leading `xmlns`,
 * which as an attribute would declare a namespace.
 */
const NOT_IN_NAME = new RegExp(
  `^[\\d.-]|[^${LETTERS}\\d.-]|_(?=x[\\dA-Fa-f]{4}|x(?![a-zA-Z\\d]))|^x(?=mlns$)`,
  'gu',
);

/** Characters that XML cannot hold, even as a character reference. */
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** A quick test for text that may need escaping. Most text does not. */
const NOT_PLAIN = /[^\n -%'-;=?-\ud7ff]/;

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

/** Escapes as SQL/XML and .NET do, so that a client can get the key back: `a b` is `a_x0020_b`. */
export function toName(key: string): string {
  return key.replace(NOT_IN_NAME, escapeInName) || '_x_';
}

function escapeInName(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return `_x${digits.padStart(digits.length > 4 ? 8 : 4, '0')}_`;
}

/** A parser turns a carriage return into a line feed, unless it is a reference. */
export function toText(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return text.replace(NOT_IN_XML, '\ufffd').replace(/[&<>\r]/g, toReference);
}

/** In an attribute's value a parser turns tabs and line feeds into spaces, so those are written as references too. */
export function toAttribute(name: string, value: string): string {
  const text = /["\t\n]/.test(value) ? toText(value).replace(/["\t\n]/g, toReference) : toText(value);
  return ` ${name}="${text}"`;
}

function toReference(character: string): string {
  return REFERENCES[character] ?? `&#${character.charCodeAt(0)};`;
}
