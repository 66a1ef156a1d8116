import { fieldsOf, type ChoiceSource, type Field, type Fields } from '../schema/fields/fields';
import { choicesIn } from '../schema/fields/translated';
import type { Schema } from '../schema/schema';
import { Hrefs } from '../urls/hrefs';
import { isDictionary, isList, type Json } from '../values/json';
import { memoByObject } from '../values/memo';
import { at, UsageError, within, wrongValue } from '../values/usage-error';
import { checkMembers, HREF, NAME, required } from '../values/options';
import { UNTRANSLATED } from '../words/phrase';
import { toChoices, type Choosable } from './choice-list';
import { isConstant } from './constant-text';
import { toLink } from './links';
import { isAbsent } from './representation';

const SOURCE_RULES = { href: required(HREF), value: required(NAME), label: required(NAME), type: NAME };
const SHAPES = 'a list, such as [{ value: 1, label: "Bug" }], or a collection, as { href, value, label }';

/** What the handler offers for one field. */
type FieldChoices = Pick<Field, 'choices' | 'choiceSource'>;
type ChoicesByField = ReadonlyMap<string, FieldChoices>;

const nameOf = (field: Field) => field.path.join('.');

/** The fields that hold a scalar or a list of scalars, by dotted name. */
const choosableOf = memoByObject(({ flatFields }: Fields) => {
  const found = new Map<string, Choosable>();
  const visit = (field: Field, list?: Field) => {
    const single = field.item ?? field;
    for (const member of single.fields ?? []) visit(member, list ?? field);
    const isScalar = single.type !== 'object' && single.type !== 'array';
    if (isScalar && !found.has(nameOf(field))) found.set(nameOf(field), { field, list });
  };
  for (const field of flatFields) visit(field);
  return found;
});

/**
 * The fields that were last drawn with choices. Formats cache their text for each `Field` object, so the members of a
 * list that have equal choices must get the very same objects.
 */
const latestOf = memoByObject<Fields, { offers?: ChoicesByField; drawn?: Fields }>(() => ({}));

/** A schema's fields with a form's `choices` in them. */
export function withChoices(
  plain: Fields,
  given: unknown,
  hrefs: Hrefs,
  prefill: (field: Field) => Json | undefined,
  translate = UNTRANSLATED,
): Fields {
  if (!isDictionary(given)) throw wrongValue(given, 'an object with one member for each field');
  const offers = new Map<string, FieldChoices>();
  for (const name in given) {
    const offer = given[name];
    try {
      const place = findField(plain, name);
      if (isList(offer)) {
        const choices = toChoices(offer, place, prefill);
        const isTranslated = translate !== UNTRANSLATED && isConstant(offer);
        offers.set(name, { choices: isTranslated ? choicesIn(choices, translate) : choices });
      } else if (!isAbsent(offer)) {
        offers.set(name, { choiceSource: toSource(offer, hrefs) });
      }
    } catch (error) {
      throw within(error, name);
    }
  }
  const latest = latestOf(plain);
  if (!latest.drawn || !latest.offers || !areSame(latest.offers, offers)) {
    latest.offers = offers;
    latest.drawn = {
      ...plain,
      fields: draw(plain.fields, offers),
      flatFields: draw(plain.flatFields, offers),
    };
  }
  return latest.drawn;
}

/** Throws the `UsageError` that `withChoices` would, before there is a request. */
export function checkChoices(plain: Fields, given: unknown): void {
  withChoices(plain, given, new Hrefs('/', '', () => ''), () => undefined);
}

/** The flat fields of these names. Those inside a list of objects are not among them. */
export function chosenFields(schema: Schema, names: readonly string[] = []): Field[] {
  return names.flatMap((name) => {
    const { field, list } = at(['choices', name], () => findField(fieldsOf(schema), name));
    return list ? [] : [field];
  });
}

function findField(fields: Fields, name: string): Choosable {
  const choosable = choosableOf(fields);
  const found = choosable.get(name);
  if (found) return found;
  const names = [...choosable.keys()];
  if (!names.length) {
    throw new UsageError('is not a field that can have choices. Give a schema that has one.');
  }
  throw new UsageError(`is not a field that can have choices. Use ${names.join(', ')}.`);
}

function toSource(given: unknown, hrefs: Hrefs): ChoiceSource {
  if (!isDictionary(given)) throw wrongValue(given, SHAPES);
  const { href, templated } = toLink({ href: given.href }, hrefs, false);
  checkMembers(given, SOURCE_RULES);
  const {
    value,
    label,
    type = 'application/hal+json',
  } = given as { value: string; label: string; type?: string };
  return { href, templated, type, value, label };
}

function draw(fields: readonly Field[], offers: ChoicesByField): readonly Field[] {
  const drawn = fields.map((field) => drawField(field, offers));
  return drawn.some((field, index) => field !== fields[index]) ? drawn : fields;
}

function drawField(field: Field, offers: ChoicesByField): Field {
  const item = field.item && drawField(field.item, offers);
  const fields = field.fields && draw(field.fields, offers);
  const offer = (item ?? field).fields ? undefined : offers.get(nameOf(field));
  if (offer) return { ...field, item, choices: offer.choices, choiceSource: offer.choiceSource };
  return item === field.item && fields === field.fields ? field : { ...field, item, fields };
}

function areSame(earlier: ChoicesByField, offers: ChoicesByField): boolean {
  if (earlier.size !== offers.size) return false;
  for (const [name, { choices, choiceSource }] of offers) {
    const other = earlier.get(name);
    const isSame = choiceSource
      ? isSameSource(choiceSource, other?.choiceSource)
      : isSameList(choices, other?.choices);
    if (!isSame) return false;
  }
  return true;
}

function isSameSource({ href, type, value, label }: ChoiceSource, other: ChoiceSource | undefined): boolean {
  return other?.href === href && other.type === type && other.value === value && other.label === label;
}

function isSameList(list: Field['choices'], other: Field['choices']): boolean {
  if (!list || list.length !== other?.length) return false;
  return list.every(
    ({ value, label }, index) => other[index]?.value === value && other[index].label === label,
  );
}
