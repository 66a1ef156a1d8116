import type { ProblemDetails } from '../../model/problem';
import { anchor, markup, type Markup } from './markup';
import { stateView } from './state-view';
import { fill, type Words } from './words';

export function problemView(
  { status, title, detail, type, ...extensions }: ProblemDetails,
  words: Words,
): Markup {
  const state = stateView(extensions);
  return markup`<p class="eyebrow">${fill(words.error, { status })}</p>
<h1>${title}</h1>
${detail !== undefined && markup`<p class="lead">${detail}</p>`}
${type !== undefined && type !== 'about:blank' && markup`<p>${anchor(type, words.aboutProblem)}</p>`}
${state && markup`<section class="card">${state}</section>`}`;
}
