import { wordedProblem } from '../../model/worded-problem';
import { show, UsageError, within } from '../../values/usage-error';
import type { Message } from '../../words/messages';
import { phrase } from '../../words/phrase';
import { FAMILY } from '../filter/filter-field';
import { listedFields, readable, type ListedField } from '../listed-fields';
import { checkText, onlyValue, type Caller, type ParameterKind } from '../parameter';

const NAME = 'q';
const SPELLINGS = [NAME, `${FAMILY}[${NAME}]`, `${FAMILY}.${NAME}`];
const MAX_LENGTH = 200;
const TEXT = { type: 'string', maxLength: MAX_LENGTH };
const CONTROLS = { type: 'object', properties: { [NAME]: { ...TEXT, title: 'Search' satisfies Message } } };

/** `?q=tea`, or `?filter[q]=tea`: the text that `list` gets as `search`, with the properties to look in. */
export const searchParameter: ParameterKind = ({ definition, collection, isDeclared }) => {
  if (!collection) return undefined;
  const fields = listedFields(definition, 'search', checkIsText);
  if (!fields.length) return undefined;
  if (isDeclared(NAME)) {
    throw within(
      new UsageError(`is read from "${NAME}", which query has too. Keep one of them.`),
      'collection',
      'search',
    );
  }
  const searched = (caller: Caller) => readable(fields, definition, caller);
  return {
    claims: (name) => SPELLINGS.includes(name),

    read(given, request) {
      const [name, text] = onlyValue(given) ?? [];
      if (name === undefined || text === undefined) return { search: undefined };
      checkText(name, text, MAX_LENGTH);
      const properties = searched(request).map(({ property }) => property);
      // To many a query builder, "any of no conditions" is no condition, which would give every row.
      if (!properties.length) {
        throw wordedProblem({
          status: 403,
          detail: phrase('You are not permitted to search with {name}.', { name }),
        });
      }
      return { search: { text, properties } };
    },

    draw: ({ search }, request) =>
      searched(request).length
        ? { schema: CONTROLS, values: { [NAME]: search?.text }, order: -1 }
        : undefined,

    describe(caller) {
      const names = searched(caller)
        .map(({ key }) => key)
        .join(', ');
      const description = phrase('Text to look for, in any letter case, in {names}', { names });
      return names ? [{ name: NAME, inTemplate: NAME, schema: TEXT, description }] : [];
    },
  };
};

function checkIsText(field: ListedField): ListedField {
  const { types, native, file } = field.shape;
  if (types.join() === 'string' && !native && !file) return field;
  throw new UsageError(`names ${show(field.key)}, which is not text. Move it to filter.`);
}
