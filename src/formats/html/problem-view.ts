import type { ProblemDetails } from '../../model/problem';
import { anchor, markup, type Markup } from './markup';
import { stateView } from './state-view';

export function problemView({ status, title, detail, type, ...extensions }: ProblemDetails): Markup {
  const state = stateView(extensions);
  return markup`<p class="eyebrow">Error ${status}</p>
<h1>${title}</h1>
${detail !== undefined && markup`<p class="lead">${detail}</p>`}
${type !== undefined && type !== 'about:blank' && markup`<p>${anchor(type, 'About this problem')}</p>`}
${state && markup`<section class="card">${state}</section>`}`;
}
