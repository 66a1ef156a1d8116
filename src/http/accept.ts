import Negotiator from 'negotiator';
import { memoByText } from '../values/memo';
import { parseMediaType, quote, splitOutsideQuotes, type MediaType } from './syntax';

const WEIGHT = /^(?:\d+(?:\.\d*)?|\.\d+)$/;

/**
 * Gives a function from an Accept header to the index of the best of these types, or -1 when none will do.
 * negotiator does the ranking, on a header without the parameters that would stop it from matching.
 */
export function negotiatorFor(types: readonly string[]): (accept: string | undefined) => number {
  const offers = types.flatMap((type) => parseMediaType(type) ?? []);
  const choose = memoByText((header) => {
    const ranges = splitOutsideQuotes(header, ',').flatMap(readRange);
    if (!ranges.length) return 0;
    const accept = [...new Set(ranges.flatMap((range) => simplify(range, offers)))].join();
    const best = new Negotiator({ headers: { accept } }).mediaType([...types]);
    return best === undefined ? -1 : types.indexOf(best);
  });
  return (accept) => (accept ? choose(accept) : 0);
}

function readRange(text: string): MediaType[] {
  const range = parseMediaType(text);
  return range && WEIGHT.test(range.parameters.get('q') ?? '1') ? [range] : [];
}

/**
 * Rewrites a media range without the parameters that no offered type has. Empty if it matches no offered
 * type.
 */
function simplify({ essence, parameters }: MediaType, offers: readonly MediaType[]): string[] {
  const matches = offers.filter((offer) => offer.essence === essence);
  if (!matches.length && !essence.endsWith('/*')) return [];
  const offered = [...parameters]
    .filter(([name]) => name !== 'charset' && matches.some((offer) => offer.parameters.has(name)))
    .map(([name, value]) => `;${name}=${quote(value)}`);
  return [`${essence}${offered.join('')};q=${Math.min(1, Number(parameters.get('q') ?? 1))}`];
}
