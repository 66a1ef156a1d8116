import { createHash } from 'node:crypto';
import { memoByObject } from '../../values/memo';
import { PAGE_WORDS } from '../../words/page';
import type { Translate } from '../../words/phrase';
import type { RenderContext } from '../formatter';
import { anchor, attributes, flat, markup, trusted, type Markup } from './markup';
import { SCRIPT } from './script.generated';
import { STYLE } from './style';
import type { Words } from './words';

const hash = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const [STYLE_SHEET, PAGE_SCRIPT] = [trusted(STYLE), trusted(SCRIPT)];
const POLICY = `default-src 'none'; script-src ${hash(SCRIPT)}; style-src ${hash(STYLE)}; base-uri 'none'; frame-ancestors 'none'`;

/** Hashes, not nonces, so that a page can be cached. Forms may reach the page's origin and the API's. */
export function contentSecurityPolicy({ url }: RenderContext): string {
  const sources = ["'self'", ...(/^https?:\/\/[\w.:-]+(?=\/)/.exec(url) ?? [])].join(' ');
  return `${POLICY}; connect-src ${sources}; form-action ${sources}`;
}

/** The words of one response. What is drawn with them is kept for each table. */
export const wordsOf = ({ translate }: RenderContext): Words => (translate ? wordsIn(translate) : PAGE_WORDS);

const wordsIn = memoByObject(
  (translate: Translate) =>
    Object.fromEntries(Object.entries(PAGE_WORDS).map(([name, text]) => [name, translate(text)])) as Words,
);

const wordsForScript = memoByObject((words: Words) =>
  flat(attributes({ 'data-words': JSON.stringify(words) })),
);

export function page(title: string, content: Markup, context: RenderContext): Markup {
  const { api, language = 'en', method, url, status } = context;
  const words = wordsOf(context);
  return markup`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE_SHEET}</style>
</head>
<body${wordsForScript(words)}>
<header class="bar">
${api && markup`<strong>${anchor(api.entrypoint, api.title)}</strong>`}
<code class="request">${method} ${url.replace(/^https?:\/\/[^/]+/, '')}</code>
<span class="tag ${status >= 400 ? 'bad' : 'good'}">${status}</span>
${api && anchor(api.href, words.documentation)}
</header>
${sourceSwitch(context, words)}
<main>${content}</main>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}

/** Only a GET can be repeated in another format. The script shows the switch, since it needs the script. */
function sourceSwitch({ method, mediaType, mediaTypes }: RenderContext, words: Words): Markup | false {
  const others = mediaTypes.filter((type) => type !== mediaType);
  const button = (type: string) =>
    markup`<button type="button" aria-pressed="false" data-accept="${type}" title="${type}">${type.replace(/^[^/]*\/(?:vnd\.|prs\.)?/, '')}</button>`;
  return (
    method === 'GET' &&
    others.length > 0 &&
    markup`<nav class="formats" aria-label="${words.format}" hidden><button type="button" aria-pressed="true" data-accept="">${words.page}</button>${others.map(button)}</nav>
<section class="source" aria-label="${words.source}" hidden><pre tabindex="0"></pre><pre tabindex="0"></pre></section>`
  );
}
