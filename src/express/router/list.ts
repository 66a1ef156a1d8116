import { ConstantTitle } from '../../model/constant-text';
import { isAbsent, mapPresent, type Form } from '../../model/representation';
import { compileChoices } from '../../resources/compiled-choices';
import { availabilityOf, toForm } from '../../resources/compiled-form';
import type { Page } from '../../resources/paging/page';
import { paginate, type PageContent } from '../../resources/paging/paginate';
import type { CompiledCollection } from '../../resources/compiled-definition';
import { represent } from '../../resources/represent';
import { rowContext } from '../../resources/rows';
import { fieldsOf } from '../../schema/fields/fields';
import { createChecker } from '../../schema/input/checker';
import type { Schema } from '../../schema/schema';
import type { PathTexts } from '../../urls/path-pattern';
import { toVariable } from '../../urls/template';
import { isRecord, put } from '../../values/json';
import { at, explained } from '../../values/usage-error';
import { ANYTHING, checkMembers, LIST, required, rule, type Rules } from '../../values/options';
import type { Message } from '../../words/messages';
import { phrase } from '../../words/phrase';
import { checkQuery } from '../input/check-input';
import { readPosition } from '../input/paging';
import { EMBED_PARAMETERS } from './embeds';
import type { Endpoint } from './endpoints';
import { nothingAt, type Call, type Serve } from './exchange';
import { settled } from '../../values/steps';

/** `paginate` checks these. */
const PASSED_ON = rule(ANYTHING.expected, () => true);
const NUMBERED = { rows: required(LIST), total: PASSED_ON, hasMore: PASSED_ON };
const BY_CURSOR = { rows: required(LIST), total: PASSED_ON, next: PASSED_ON, prev: PASSED_ON };

/** Serves a page of the collection. */
export function lister(collection: CompiledCollection, { handler, pattern }: Endpoint): Serve {
  const { spec, paging, view } = collection;
  const checker = spec.query && createChecker(spec.query, phrase('the query'));
  const passedOver = [
    paging.positionParam,
    paging.limitParam,
    ...EMBED_PARAMETERS.flatMap((name) => [name, `${name}[]`]),
  ];
  const variables = spec.query && variablesOf(spec.query);
  const searchTitle = checker?.shape.text('title') ?? ('Search' satisfies Message);
  const searchChoices = spec.choices && compileChoices(spec.choices);
  const rules: Rules = paging.by === 'cursor' ? BY_CURSOR : NUMBERED;

  return function* (call, texts) {
    const { req, res, context, params, embed } = call;
    const query = checker && (yield* settled(checkQuery(req, checker, passedOver)));
    const page = readPosition(req, paging);
    const listing = yield* settled(handler?.({ req, res, context, params, embed, query, page }));
    if (isAbsent(listing)) throw nothingAt(req);

    const href = pattern.write(texts);
    const content = explained('resourceRouter: list', 'the result', (): PageContent => {
      checkMembers(listing, rules);
      const { rows, ...extent } = listing as { rows: unknown[] };
      const forms = formsOf(collection, call, texts, href);
      const values = isRecord(query) ? query : undefined;
      if (spec.query && !collection.forms.some(({ name }) => name === 'search')) {
        const choices = searchChoices?.(rowContext(params, context));
        forms.search = {
          method: 'GET',
          target: href,
          title: searchTitle,
          schema: spec.query,
          values,
          choices,
        };
      }
      return {
        type: spec.type,
        title: spec.title,
        items: at(['rows'], () => mapPresent(rows, (row) => represent(view, row, context))),
        links: variables ? { search: `${href}{?${variables}}` } : undefined,
        forms,
        ...extent,
      };
    });
    const representation = paginate(page as Page, content);
    ConstantTitle.mark(representation);
    res.hal(representation);
  };
}

function variablesOf(query: Schema): string {
  const { flatFields } = fieldsOf(query);
  const toSpec = (name: string) => name.split('.').map(toVariable).join('.');
  return flatFields.map(({ name, type }) => toSpec(name) + (type === 'array' ? '*' : '')).join();
}

function formsOf(collection: CompiledCollection, { params, context }: Call, texts: PathTexts, href: string) {
  const forms: Record<string, Form> = {};
  const [row, addressed] = [rowContext(params, context), rowContext(texts, context)];
  for (const form of collection.forms) {
    const availability = availabilityOf(form, row, addressed);
    if (typeof availability === 'string') continue;
    const values = form.values?.(row);
    put(
      forms,
      form.name,
      toForm(form, availability.target ?? href, isRecord(values) ? values : undefined, form.choices?.(row)),
    );
  }
  return forms;
}
