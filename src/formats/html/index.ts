import type { Formatter } from '../formatter';
import { documentationView } from './documentation-view';
import { contentSecurityPolicy, page } from './page';
import { problemView } from './problem-view';
import { ResourceView } from './resource-view';
import { titleOf } from './table-view';

/** A page for every resource, with working links and forms, so that the API can be used in a browser. */
export function html(): Formatter {
  return {
    mediaTypes: ['text/html'],
    render: (resource, context) => page(titleOf(resource), new ResourceView(context).root(resource), context),
    renderProblem: (problem, context) => page(problem.title, problemView(problem), context),
    describe: (api, context) => page(api.title, documentationView(api), context),
    headers: (context) => ({
      'Content-Security-Policy': contentSecurityPolicy(context),
      'X-Content-Type-Options': 'nosniff',
    }),
  };
}
