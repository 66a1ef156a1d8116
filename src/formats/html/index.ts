import type { Formatter } from '../formatter';
import { documentationView } from './documentation';
import { contentSecurityPolicy, page, wordsOf } from './page';
import { problemView } from './problem-view';
import { ResourceView } from './resource-view';
import { titleOf } from './table-view';

/** A page for every resource, with working links and forms, so that the API can be used in a browser. */
export function html(): Formatter {
  return {
    mediaTypes: ['text/html'],
    render(resource, context) {
      const words = wordsOf(context);
      return page(titleOf(resource, words), new ResourceView(context, words).root(resource), context);
    },
    renderProblem: (problem, context) => page(problem.title, problemView(problem, wordsOf(context)), context),
    describe: (api, context) => page(api.title, documentationView(api), context),
    headers: (context) => ({
      'Content-Security-Policy': contentSecurityPolicy(context),
      'X-Content-Type-Options': 'nosniff',
    }),
  };
}
