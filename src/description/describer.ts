import type { ApiDescription } from '../model/api';
import { describeType, type Finisher } from './describe';
import type { Plan } from '../resources/plan';
import { Curies } from '../urls/curies';
import { Hrefs } from '../urls/hrefs';
import { isTemplate } from '../urls/template';

/** `href` is where the documentation is served. */
type Describer = (
  href: string,
  entrypoint: string,
  hrefs: Hrefs,
  curies: ReadonlyMap<string, string>,
) => ApiDescription;

/** Every JSON-LD or HTML response reads the description, so it is kept until a request has another base URL. */
export function describerOf(
  plans: readonly Plan[],
  title: string,
  description: string | undefined,
): Describer {
  let last: { key: string; curies: unknown; api: ApiDescription } | undefined;
  return (href, entrypoint, ofRequest, curies) => {
    const origin = ofRequest.absolute('/').slice(0, -1);
    const key = `${origin} ${ofRequest.base} ${href} ${entrypoint}`;
    if (last?.key !== key || last.curies !== curies) {
      const finish = finisherOf(new Hrefs(href, ofRequest.base, () => origin), curies);
      const types = plans.map((plan) => describeType(plan, finish));
      const api = { href: finish.href(href), title, description, entrypoint: finish.href(entrypoint), types };
      last = { key, curies, api };
    }
    return last.api;
  };
}

function finisherOf(hrefs: Hrefs, templates: ReadonlyMap<string, string>): Finisher {
  const curies = new Curies(templates, hrefs);
  return {
    href: (href) => (isTemplate(href) ? hrefs.resolveTemplate(href) : hrefs.resolve(href)),
    rel: (rel) => curies.expand(rel),
  };
}
