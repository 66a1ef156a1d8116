import { FORM_ENCODED } from '../../model/resource';
import type { EntityField, EntityForm } from './entity';

/*
 * Reads the forms of the page that `html()` writes, and no other HTML. Its writer quotes every attribute and escapes
 * every `<` and `>` in text, which is what makes regular expressions enough.
 */

interface Tag {
  /** An end tag's name starts with a slash. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** The text up to the next tag. */
  readonly text: string;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
const unescaped = (text = '') => text.replace(/&(#?\w+);/g, (all, name: string) => ENTITIES[name] ?? all);

/** The forms that change the page's own resource. Those of its embeds have no name. */
export function readHtmlForms(page: string): EntityForm[] {
  const body = page.replace(/<(script|noscript)\b.*?<\/\1>/gs, '');
  return (body.match(/<form\b.*?<\/form>/gs) ?? []).flatMap((markup) => {
    const [form, ...tags] = tagsIn(markup);
    const [name, method, target, type] = ['rel', 'method', 'action', 'enctype'].map((key) =>
      form?.attributes.get(key),
    );
    if (!name || !method || method === 'GET' || target === undefined) return [];
    return { name, method, target, contentType: type ?? FORM_ENCODED, fields: fieldsIn(tags) };
  });
}

function tagsIn(markup: string): Tag[] {
  return Array.from(markup.matchAll(/<(\/?\w+)([^>]*)>([^<]*)/g), ([, name = '', rest = '', text]) => ({
    name,
    attributes: new Map(
      Array.from(rest.matchAll(/([\w-]+)(?:="([^"]*)")?/g), ([, key = '', value]) => [key, unescaped(value)]),
    ),
    text: unescaped(text),
  }));
}

/** Takes from the list all up to the end tag of an element that has just been opened, and gives it. */
function takeContent(tags: Tag[], name: string): Tag[] {
  let depth = 1;
  const end = tags.findIndex(
    (tag) => (depth += tag.name === name ? 1 : tag.name === `/${name}` ? -1 : 0) === 0,
  );
  return tags.splice(0, end + 1);
}

function fieldsIn(tags: Tag[]): EntityField[] {
  const fields: EntityField[] = [];
  for (let tag = tags.shift(); tag; tag = tags.shift()) {
    const { name, attributes } = tag;
    const path = attributes.get('data-path');
    if (path === undefined) continue;
    const content = name === 'select' || name === 'fieldset' ? takeContent(tags, name) : [];
    const [type, dataType] = [attributes.get('type'), attributes.get('data-type')];
    const isList = name === 'fieldset' || attributes.has('multiple');
    const values = valuesOf(tag, content);
    const several = values.length || attributes.has('data-always') ? values : undefined;
    const choices = content.flatMap((one) => (one.name === 'option' && one.attributes.get('value')) || []);
    const bound = (key: string) => (attributes.has(key) ? Number(attributes.get(key)) : undefined);
    fields.push({
      path: JSON.parse(path) as string[],
      value: (isList ? several : values[0]) ?? (attributes.has('data-null') ? null : undefined),
      required: attributes.has('required'),
      type: type === 'checkbox' || type === 'number' ? dataType : type,
      isList,
      choices: name === 'select' ? choices : undefined,
      constraints: {
        minimum: bound('min'),
        minLength: bound('minlength'),
        pattern: attributes.get('pattern'),
      },
    });
  }
  return fields;
}

/** What a control starts with: nothing, one value, or one for each selected option or row. */
function valuesOf({ name, attributes, text }: Tag, content: Tag[]): unknown[] {
  if (attributes.get('type') === 'checkbox') {
    return attributes.has('data-always') ? [attributes.has('checked')] : [];
  }
  if (name === 'fieldset') {
    const rows: unknown[] = [];
    for (let tag = content.shift(); tag; tag = content.shift()) {
      // A row has its whole item as JSON, so the controls and lists inside it need not be read.
      if (tag.name === 'fieldset') takeContent(content, tag.name);
      if (tag.attributes.has('data-item')) rows.push(JSON.parse(tag.attributes.get('data-item') ?? ''));
    }
    return rows;
  }
  const selected = content.filter((option) => option.attributes.has('selected'));
  // HTML drops the line break that follows `<textarea>`.
  const texts =
    name === 'textarea'
      ? [text.slice(1)]
      : [attributes, ...selected.map((one) => one.attributes)].map((one) => one.get('value'));
  const dataType = attributes.get('data-type') ?? '';
  const isJson = attributes.has('data-json') || ['boolean', 'integer', 'number'].includes(dataType);
  return texts.flatMap((one) => (one ? [isJson ? parsedOrKept(one) : one] : []));
}

function parsedOrKept(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    // A long number would lose digits, so the server gets the text.
    return JSON.stringify(value) === text ? value : text;
  } catch {
    return text;
  }
}
