import { ConstantTitle } from '../../model/constant-text';
import { type Form, type Representation } from '../../model/representation';
import { compileChoices } from '../../resources/compiled-choices';
import { availabilityOf, toForm } from '../../resources/compiled-form';
import type { Page } from '../../resources/paging/page';
import { paginate, type PageContent } from '../../resources/paging/paginate';
import type { CompiledCollection } from '../../resources/compiled-definition';
import { rowContext } from '../../resources/rows';
import { fieldsOf } from '../../schema/fields/fields';
import type { Schema } from '../../schema/schema';
import { shapeOf } from '../../schema/shape/shape';
import type { PathPattern } from '../../urls/path-pattern';
import { toVariable } from '../../urls/template';
import { isRecord, put } from '../../values/json';
import type { Message } from '../../words/messages';
import type { Call } from './exchange';
import type { QueryValues } from './query';

/** Makes a page of the collection from its members and what `list` said of the rest, such as `total`. */
export function pageMaker(collection: CompiledCollection, pattern: PathPattern) {
  const { spec } = collection;
  const variables = spec.query && variablesOf(spec.query);
  const searchTitle = (spec.query && shapeOf(spec.query).text('title')) ?? ('Search' satisfies Message);
  const searchChoices = spec.choices && compileChoices(spec.choices);

  return (
    call: Call,
    { query, page }: QueryValues,
    items: Representation[],
    extent: object,
  ): Representation => {
    const href = pattern.write(call.texts);
    const forms = formsOf(collection, call, href);
    if (spec.query && !collection.forms.some(({ name }) => name === 'search')) {
      const values = isRecord(query) ? query : undefined;
      const choices = searchChoices?.(rowContext(call.params, call.context));
      forms.search = { method: 'GET', target: href, title: searchTitle, schema: spec.query, values, choices };
    }
    const links = variables ? { search: `${href}{?${variables}}` } : undefined;
    const content: PageContent = { type: spec.type, title: spec.title, items, links, forms, ...extent };
    const representation = paginate(page as Page, content);
    ConstantTitle.mark(representation);
    return representation;
  };
}

function variablesOf(query: Schema): string {
  const { flatFields } = fieldsOf(query);
  const toSpec = (name: string) => name.split('.').map(toVariable).join('.');
  return flatFields.map(({ name, type }) => toSpec(name) + (type === 'array' ? '*' : '')).join();
}

function formsOf(collection: CompiledCollection, { params, context, texts }: Call, href: string) {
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
