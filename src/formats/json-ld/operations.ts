import { isQueryMethod, type Link, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields/fields';
import { decodeValue, encodeValue } from '../../urls/encode';
import { splitUrl } from '../../urls/query';
import { templateVariables, toVariable } from '../../urls/template';
import type { Json } from '../../values/json';
import { memoByObject } from '../../values/memo';
import { selection } from '../shared/inputs';
import type { JsonWriter } from '../shared/json-writer';
import { prepareKeys, prepareStart, type Prepared } from '../shared/prepared';
import { toLiteral } from './state';
import type { Terms } from './terms';
import type { Node, Vocabulary } from './vocabulary';

const RANGES = new Map([
  ['string', 'xsd:string'],
  ['number', 'xsd:double'],
  ['integer', 'xsd:integer'],
  ['boolean', 'xsd:boolean'],
  ['string date', 'xsd:date'],
  ['string date-time', 'xsd:dateTime'],
  ['string time', 'xsd:time'],
]);

/** api-doc-parser reads a mapping as raw JSON, and wants these three names without a prefix. */
const MAPPING_CONTEXT = {
  variable: 'hydra:variable',
  property: { '@id': 'hydra:property', '@type': '@vocab' },
  required: 'hydra:required',
};

const KEY = prepareKeys(
  'rdfs:label',
  'hydra:title',
  'hydra:method',
  'hydra:expects',
  'hydra:expectsHeader',
  'hydra:supportedProperty',
  'shacl:defaultValue',
);
const OPERATION_START = prepareStart({ '@type': 'hydra:Operation' });
const CLASS_START = prepareStart({ '@type': 'hydra:Class' });

export function writeOperation(out: JsonWriter, form: ResourceForm, vocabulary: Vocabulary): void {
  const { name, method, title, contentType, fields } = form;
  const hasBody = !isQueryMethod(method);
  out.add(OPERATION_START).add(KEY['rdfs:label']).string(name);
  out.add(KEY['hydra:title']).string(title ?? name);
  out.add(KEY['hydra:method']).string(method);
  if (hasBody && fields.length) {
    out.add(KEY['hydra:expects']).add(CLASS_START).add(KEY['hydra:supportedProperty']).openArray();
    for (const field of fields) writeExpected(out, field, form, vocabulary);
    out.closeArray();
    out.closeObject();
  }
  if (hasBody && contentType !== 'application/json') {
    out
      .add(KEY['hydra:expectsHeader'])
      .value({ 'hydra:headerName': 'Content-Type', 'hydra:possibleValue': contentType });
  }
  out.closeObject();
}

/**
 * Caches the JSON text of a field's description. It has the vocabulary's IRI, which may change with the request's
 * host, so only the latest is kept.
 */
const propertyStarts = memoByObject<Field, { iri?: string; terms?: Terms; start?: Prepared }>(() => ({}));

function writeExpected(out: JsonWriter, field: Field, form: ResourceForm, vocabulary: Vocabulary): void {
  if (field.fields) {
    out.value(toSupportedProperty(field, vocabulary, form));
    return;
  }
  const last = propertyStarts(field);
  if (!last.start || last.iri !== vocabulary.iri || last.terms !== vocabulary.terms) {
    last.iri = vocabulary.iri;
    last.terms = vocabulary.terms;
    last.start = prepareStart(toSupportedProperty(field, vocabulary));
  }
  out.add(last.start);
  const value = form.prefill(field);
  if (value !== undefined) out.add(KEY['shacl:defaultValue']).value(toLiteral(value));
  out.closeObject();
}

export function toClass(fields: readonly Field[], vocabulary: Vocabulary, form?: ResourceForm): Node {
  return {
    '@type': 'hydra:Class',
    'hydra:supportedProperty': fields.map((field) => toSupportedProperty(field, vocabulary, form)),
  };
}

export function toSupportedProperty(field: Field, vocabulary: Vocabulary, form?: ResourceForm): Node {
  const single = field.item ?? field;
  // A file travels as a part of the body, and is no literal.
  const range = single.file
    ? undefined
    : (RANGES.get(`${single.type} ${single.format ?? ''}`) ?? RANGES.get(single.type));
  return {
    '@type': 'hydra:SupportedProperty',
    'hydra:property': {
      '@id': vocabulary.propertyOf(field.name),
      'rdfs:range': single.fields
        ? toClass(single.fields, vocabulary, field.item ? undefined : form)
        : range && { '@id': range },
    },
    'hydra:title': field.label ?? field.name,
    'hydra:description': field.description,
    'hydra:required': field.required === true,
    'hydra:readable': field.secret ? false : undefined,
    'hydra:writable': field.readOnly ? false : undefined,
    ...toConstraints(field, field.fields ? undefined : form?.prefill(field)),
    ...toValueSource(field, vocabulary),
  };
}

/** Hydra can say where a property's values are found, but not which key of a member is the value. */
function toValueSource({ choiceSource: source }: Field, vocabulary: Vocabulary): Node | undefined {
  if (!source?.templated) return source && { 'hydra:collection': { '@id': source.href } };
  return { 'hydra:search': linkTemplate({ ...source, attributes: undefined }, vocabulary) };
}

/** Hydra has no constraints or values of its own, and points to SHACL for them. */
function toConstraints(field: Field, value: Json | undefined): Node {
  return {
    'shacl:defaultValue': value === undefined ? undefined : toLiteral(value),
    'shacl:in': field.choices && { '@list': field.choices.map((choice) => choice.value) },
    'shacl:minInclusive': field.min,
    'shacl:maxInclusive': field.max,
    'shacl:minLength': field.minLength,
    'shacl:maxLength': field.maxLength,
    'shacl:pattern': field.pattern,
    'shacl:minCount': field.type === 'array' ? (field.minItems ?? 0) : undefined,
    'shacl:maxCount': field.maxItems,
  };
}

export function linkTemplate({ href, attributes }: Link, vocabulary: Vocabulary): Node {
  const mappings = templateVariables(href).map((variable) =>
    toMapping(variable, decodeValue(variable) ?? variable, false, vocabulary),
  );
  return toTemplate(href, attributes?.title, mappings);
}

/** A GET form as the template that builds the same URL. */
export function formTemplate(form: ResourceForm, vocabulary: Vocabulary): Node {
  const fields = form.flatFields.filter((field) => !field.hidden);
  const expression = fields
    .map((field) => toVariable(field.name) + (field.type === 'array' ? '*' : ''))
    .join();
  const fixed = form.flatFields
    .filter((field) => field.hidden)
    .flatMap((field) =>
      selection(field.default).map((value) => `${encodeValue(field.name)}=${encodeValue(value)}`),
    );
  const query = fixed.length ? `?${fixed.join('&')}{&${expression}}` : `{?${expression}}`;
  const mappings = fields.map((field) => ({
    ...toMapping(toVariable(field.name), field.name, field.required === true, vocabulary),
    ...toConstraints(field, form.prefill(field)),
  }));
  return toTemplate(splitUrl(form.target).path + query, form.title, mappings);
}

/** A link's template, with what a GET form says of those of its variables that are the form's fields too. */
export function sharedTemplate({ href }: Link, form: ResourceForm, vocabulary: Vocabulary): Node {
  const mappings = templateVariables(href).map((variable) => {
    const name = decodeValue(variable) ?? variable;
    const field = form.flatFields.find((one) => one.name === name);
    return {
      ...toMapping(variable, name, field?.required === true, vocabulary),
      ...(field && toConstraints(field, form.prefill(field))),
    };
  });
  return toTemplate(href, form.title, mappings);
}

function toMapping(variable: string, name: string, required: boolean, vocabulary: Vocabulary): Node {
  const isTerm = vocabulary.terms.isPlain(name) && !Object.hasOwn(MAPPING_CONTEXT, name);
  const property = isTerm ? name : vocabulary.propertyOf(name);
  return { '@type': 'hydra:IriTemplateMapping', variable, property, required };
}

function toTemplate(template: string, title: string | undefined, mappings: Node[]): Node {
  return {
    '@context': MAPPING_CONTEXT,
    '@type': 'hydra:IriTemplate',
    'hydra:title': title,
    'hydra:template': template,
    'hydra:variableRepresentation': { '@id': 'hydra:BasicRepresentation' },
    'hydra:mapping': mappings,
  };
}
