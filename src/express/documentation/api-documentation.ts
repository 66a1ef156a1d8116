import type { RequestHandler } from 'express';
import { html } from '../../formats/html';
import { jsonLd } from '../../formats/json-ld';
import { Offers } from '../../http/offers';
import { isQueryMethod } from '../../model/resource';
import { typeNameOf } from '../../description/describe';
import { planOf, type Plan } from '../../resources/plan';
import { isRootRelative } from '../../urls/encode';
import { requestHref } from '../../urls/hrefs';
import { memoByObject } from '../../values/memo';
import { at, explained } from '../../values/mistake';
import { checkMembers, LIST, NAME, required, rule, TEXT } from '../../values/options';
import { describerOf } from '../../description/describer';
import { Context } from '../context';
import { setFormatterHeaders, varyOnAccept } from '../headers';
import { documentScope, settingsOf } from '../request-state';
import { sendBytes, variantTag } from '../respond/send-bytes';

export interface ApiDocumentationOptions {
  title: string;
  description?: string | undefined;
  /** The results of `defineResource`. Those that they embed are documented too. */
  resources: readonly { readonly spec: object }[];
  /**
   * Where to serve it, below the place where the middleware is mounted.
   * @default '/docs'
   */
  path?: string | undefined;
  /**
   * The href at which clients start.
   * @default the place where the middleware is mounted, or `/` if the documentation itself is there
   */
  entrypoint?: string | undefined;
}

const RULES = {
  title: required(NAME),
  description: TEXT,
  resources: required(LIST),
  path: rule(
    'a path such as "/docs"',
    (value) => typeof value === 'string' && isRootRelative(value) && !/[?#]/.test(value),
  ),
  entrypoint: NAME,
};

/** The documentation is served to Hydra clients and to browsers even where the API itself is not. */
const describersOf = memoByObject((offers: Offers): Offers => {
  const enabled = offers.all
    .map(({ formatter }) => formatter)
    .filter((formatter) => formatter.describe !== undefined);
  const usual = [jsonLd(), html()].map(
    (fallback) => enabled.find(({ mediaTypes }) => mediaTypes[0] === fallback.mediaTypes[0]) ?? fallback,
  );
  return new Offers([...new Set([...usual, ...enabled])]);
});

/**
 * Serves documentation that is derived from resource definitions: a Hydra `ApiDocumentation` to programs and a
 * page to browsers. It goes after `hypermedia()` and before the routes.
 */
export function apiDocumentation(options: ApiDocumentationOptions): RequestHandler {
  const plans = toPlans(options);
  const describe = describerOf(plans, options.title, options.description);
  const given = options.entrypoint;
  const path = requestHref(options.path ?? '/docs', []);

  return (req, res, next) => {
    const href = requestHref(req.baseUrl + path, []);
    const entrypoint = given ?? requestHref(path === '/' ? '/' : req.baseUrl, []);
    documentScope(req, (hrefs, curies) => describe(href, entrypoint, hrefs, curies));
    if (!isQueryMethod(req.method) || (req.path !== path && req.path !== `${path}/`)) {
      next();
      return;
    }
    const settings = settingsOf(req);
    const describers = describersOf(settings.offers);
    const { formatter, mediaType, contentType, variant } =
      describers.choose(req.headers.accept) ?? describers.default;
    const context = new Context(req, { ...settings, offers: describers }, mediaType, 200);
    const body = Buffer.from((context.api && formatter.describe?.(context.api, context)) ?? '');
    setFormatterHeaders(res, formatter, context);
    varyOnAccept(res);
    sendBytes(res, contentType, body, variantTag(res, variant, body));
  };
}

function toPlans(options: ApiDocumentationOptions): Plan[] {
  return explained('apiDocumentation', 'the options argument', () => {
    checkMembers(options, RULES);
    const plans = new Set(
      options.resources.map((definition, index) => at(['resources', index], () => planOf(definition))),
    );
    [...plans].forEach((plan, index) => at(['resources', index], () => typeNameOf(plan)));
    // A set is iterated as it grows, so this reaches the embeds of embeds.
    for (const plan of plans) {
      for (const { view } of plan.embeds) if (view.plan.spec.type) plans.add(view.plan);
    }
    return [...plans];
  });
}
