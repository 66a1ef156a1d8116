import { isList, isRecord } from '../../values/json';
import type { Shape } from '../shape/shape';

/** The texts and numbers in a value, or in any part of it, that the schema calls secret. */
export function secretsIn(value: unknown, shape: Shape | undefined, isSecret: boolean): string[] {
  const isHidden = isSecret || shape?.secret === true;
  if (!isHidden && !shape) return [];
  if (isList(value)) return value.flatMap((item, index) => secretsIn(item, shape?.member(index), isHidden));
  if (isRecord(value)) {
    return Object.entries(value).flatMap(([name, member]) =>
      secretsIn(member, shape?.member(name), isHidden),
    );
  }
  return isHidden && ['string', 'number', 'bigint'].includes(typeof value) && value !== ''
    ? [String(value)]
    : [];
}

const QUOTATION = /"((?:\\.|[^"\\])+)"?|'((?:\\.|[^'\\])+)'?/g;
const letters = (text: string) => text.replace(/\\[nrt]|[^\p{L}\p{N}]/gu, '').toLowerCase();

/** Whether a message has one of these texts, which a library may have escaped, trimmed, recased or cut short. */
export function quotesAny(message: string, texts: readonly string[]): boolean {
  const quotations = [...message.matchAll(QUOTATION)].map(([, double, single]) =>
    letters(double ?? single ?? ''),
  );
  return texts.some((text) => {
    const spellings = [text, text.trim() || text, JSON.stringify(text).slice(1, -1)];
    if (spellings.some((spelling) => message.includes(spelling))) return true;
    if (message.toLowerCase().includes(`"${text.trim().toLowerCase()}"`)) return true;
    const plain = letters(text);
    return quotations.some(
      (quoted) => quoted !== '' && (quoted === plain || (quoted.length > 3 && plain.startsWith(quoted))),
    );
  });
}
