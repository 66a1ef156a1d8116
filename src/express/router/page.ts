import { attachLabels } from '../../model/labels';
import { type Form, type Representation } from '../../model/representation';
import type { ReadQuery } from '../../query/query';
import { choicesOnControls } from '../../query/search-form';
import { compileChoices } from '../../resources/compiled-choices';
import { availabilityOf } from '../../resources/compiled-form';
import { readable, toForm } from '../../resources/form-values';
import { protectionOf } from '../../resources/protection';
import { collectionLabels } from '../../resources/labels';
import type { Page } from '../../resources/paging/page';
import { paginate, type PageContent } from '../../resources/paging/paginate';
import type { CompiledCollection } from '../../resources/compiled-definition';
import { rowContext } from '../../resources/rows';
import { shapeOf } from '../../schema/shape/shape';
import type { PathPattern } from '../../urls/path-pattern';
import { put } from '../../values/json';
import type { Message } from '../../words/messages';
import type { Call } from './exchange';

/** Makes a page of the collection from its members and what `list` said of the rest, such as `total`. */
export function pageMaker(collection: CompiledCollection, pattern: PathPattern) {
  const { spec } = collection;
  const searchForm = searchFormMaker(collection);

  return (call: Call, asked: ReadQuery, items: Representation[], extent: object): Representation => {
    const href = pattern.write(call.texts);
    const forms = formsOf(collection, call, href);
    const search = searchForm(call, asked, href);
    if (search) forms.search = search;
    const template = asked.searchTemplate();
    const links = template ? { search: href + template } : undefined;
    const content: PageContent = { type: spec.type, title: spec.title, items, links, forms, ...extent };
    const representation = paginate(asked.page as Page, content);
    attachLabels(representation, collectionLabels(spec));
    return representation;
  };
}

/** Makes the form named `search`, unless the collection has its own of that name or nothing to search by. */
export function searchFormMaker({ spec, forms }: CompiledCollection) {
  const isReplaced = forms.some(({ name }) => name === 'search');
  const title = (spec.query && shapeOf(spec.query).text('title')) ?? ('Search' satisfies Message);
  const choicesFor = spec.choices && compileChoices(spec.choices);

  return ({ params, context }: Call, asked: ReadQuery, target: string): Form | undefined => {
    const drawn = isReplaced ? undefined : asked.searchForm();
    if (!drawn) return undefined;
    const { schema, values } = drawn;
    const choices = choicesFor
      ? { ...drawn.choices, ...choicesOnControls(choicesFor(rowContext(params, context)), schema) }
      : drawn.choices;
    return { method: 'GET', target, title, schema, values, choices };
  };
}

export function formsOf(collection: CompiledCollection, { params, context, texts }: Call, href: string) {
  const forms: Record<string, Form> = {};
  const [row, addressed] = [rowContext(params, context), rowContext(texts, context)];
  const protection = protectionOf(collection.view.definition, undefined, context);
  for (const form of collection.forms) {
    const availability = availabilityOf(form, row, addressed);
    if (typeof availability === 'string') continue;
    const values = readable(form.values?.(row), protection);
    put(forms, form.name, toForm(form, row, availability.target ?? href, values, protection));
  }
  return forms;
}
