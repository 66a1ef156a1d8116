import { createHash } from 'node:crypto';
import { memoByObject } from '../../values/memo';
import { PAGE_WORDS } from '../../words/page';
import type { Translate } from '../../words/phrase';
import type { RenderContext } from '../formatter';
import { anchor, attributes, flat, markup, trusted, type Markup } from './markup';
import { SCRIPT } from './script.generated';
import { STYLE } from './style';
import { fill, type Words } from './words';

const hash = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const [STYLE_SHEET, PAGE_SCRIPT] = [trusted(STYLE), trusted(SCRIPT)];
const POLICY = `default-src 'none'; script-src ${hash(SCRIPT)}; style-src ${hash(STYLE)}; base-uri 'none'; frame-ancestors 'none'`;

/** Allows the script and style by hash, since a nonce would defeat caching. Requests may go only to the page's origin and the API's. */
export function contentSecurityPolicy({ url }: RenderContext): string {
  const sources = ["'self'", ...(/^https?:\/\/[\w.:-]+(?=\/)/.exec(url) ?? [])].join(' ');
  return `${POLICY}; connect-src ${sources}; form-action ${sources}`;
}

/** The page's words in the response's language. It is one object for each language, so views can cache by it. */
export const wordsOf = ({ translate }: RenderContext): Words => (translate ? wordsIn(translate) : PAGE_WORDS);

const wordsIn = memoByObject(
  (translate: Translate) =>
    Object.fromEntries(Object.entries(PAGE_WORDS).map(([name, text]) => [name, translate(text)])) as Words,
);

const wordsForScript = memoByObject((words: Words) =>
  flat(attributes({ 'data-words': JSON.stringify(words) })),
);

/** A place on the page that a skip link leads to. */
export interface Shortcut {
  readonly id: string;
  readonly title: string;
}

export function page(
  title: string,
  content: Markup,
  context: RenderContext,
  shortcuts: readonly Shortcut[] = [],
): Markup {
  const { api, language = 'en', method, url, status } = context;
  const words = wordsOf(context);
  const skipLinks = shortcuts.map(({ id, title }) => anchor(`#${id}`, fill(words.skipTo, { title })));
  // After a submission by the script, the script fills this in on the page that it leads to.
  const notice = method !== 'GET' && status < 300 && words.done;
  return markup`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE_SHEET}</style>
</head>
<body${wordsForScript(words)}>
<nav class="skip" aria-label="${words.shortcuts}"><a href="#content">${words.skipToContent}</a>${skipLinks}</nav>
<header class="bar">
${api && markup`<strong>${anchor(api.entrypoint, api.title)}</strong>`}
<code class="request">${method} ${url.replace(/^https?:\/\/[^/]+/, '')}</code>
<span class="tag ${status >= 400 ? 'bad' : 'good'}">${status}</span>
${api && anchor(api.href, words.documentation)}
</header>
${sourceSwitch(context, words)}
<main id="content"><p class="notice"${attributes({ role: notice && 'status' })}>${notice}</p><div class="view">${content}</div></main>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}

/** Buttons that fetch the page again in another format, which only a GET allows. They are hidden until the script runs. */
function sourceSwitch({ method, mediaType, mediaTypes }: RenderContext, words: Words): Markup | false {
  const others = mediaTypes.filter((type) => type !== mediaType);
  const button = (type: string) =>
    markup`<button type="button" aria-pressed="false" data-accept="${type}" title="${type}">${type.replace(/^[^/]*\/(?:vnd\.|prs\.)?/, '')}</button>`;
  return (
    method === 'GET' &&
    others.length > 0 &&
    markup`<nav class="formats" aria-label="${words.format}" hidden><button type="button" aria-pressed="true" data-accept="">${words.page}</button>${others.map(button)}</nav>`
  );
}
