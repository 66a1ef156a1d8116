import { memoByText } from '../values/memo';

/** `shop:orders` as `orders`. A URI stays whole. */
export const withoutPrefix = (name: string): string => name.replace(/^[\w-]+:(?!\/)/, '');

/** `placedAt` and `placed_at` as "Placed at". A CURIE loses its prefix, and a name that is not words stays as it is. */
export const humanize = memoByText((name) => {
  const words = withoutPrefix(name)
    .replace(
      /(\p{Ll})(\p{Lu})(?=\p{Ll})/gu,
      (_, last: string, first: string) => `${last} ${first.toLowerCase()}`,
    )
    .replace(/(?<=\p{L})[_.-](?=\p{L})/gu, ' ');
  return /^\p{L}[\p{L}\p{N} ]*$/u.test(words) ? words.charAt(0).toUpperCase() + words.slice(1) : name;
});
