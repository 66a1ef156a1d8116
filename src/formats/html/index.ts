import type { Formatter } from '../formatter';
import { renderer } from '../shared/renderer';
import { documentationView } from './documentation';
import { titleOf } from './labels';
import { written } from './markup';
import { contentSecurityPolicy, page, wordsOf } from './page';
import { problemView } from './problem-view';
import { ResourceView } from './resource-view';

/** A page for every resource, with working links and forms, so that the API can be used in a browser. */
export function html(): Formatter {
  return {
    mediaTypes: ['text/html'],
    forPeople: true,
    ...renderer((resource, context) => {
      const words = wordsOf(context);
      const view = new ResourceView(resource, context, words);
      return written(page(titleOf(resource, words), view.content(), context, view.shortcuts));
    }),
    renderProblem: (problem, context) =>
      written(page(problem.title, problemView(problem, context.form, wordsOf(context)), context)).toText(),
    describe: (api, context) =>
      written(page(api.title, documentationView(api, context.translate), context)).toText(),
    headers: (context) => ({
      'Content-Security-Policy': contentSecurityPolicy(context),
      'X-Content-Type-Options': 'nosniff',
    }),
  };
}
