import { isQueryMethod, type Link, type ResourceForm } from '../../model/resource';
import type { Field } from '../../schema/fields';
import { decodeValue, encodeValue, percentEncode } from '../../urls/encode';
import { splitUrl } from '../../urls/query';
import { templateVariables } from '../../urls/template';
import type { Json } from '../../values/json';
import { selection } from '../inputs';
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

export function toOperation(form: ResourceForm, vocabulary: Vocabulary): Node {
  const { name, method, title, contentType, fields } = form;
  const hasBody = !isQueryMethod(method);
  return {
    '@type': 'hydra:Operation',
    'rdfs:label': name,
    'hydra:title': title ?? name,
    'hydra:method': method,
    'hydra:expects': hasBody && fields.length ? toClass(fields, vocabulary, form) : undefined,
    'hydra:expectsHeader':
      hasBody && contentType !== 'application/json'
        ? { 'hydra:headerName': 'Content-Type', 'hydra:possibleValue': contentType }
        : undefined,
  };
}

export function toClass(fields: readonly Field[], vocabulary: Vocabulary, form?: ResourceForm): Node {
  return {
    '@type': 'hydra:Class',
    'hydra:supportedProperty': fields.map((field) => toSupportedProperty(field, vocabulary, form)),
  };
}

export function toSupportedProperty(field: Field, vocabulary: Vocabulary, form?: ResourceForm): Node {
  const single = field.item ?? field;
  const range = RANGES.get(`${single.type} ${single.format ?? ''}`) ?? RANGES.get(single.type);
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
  };
}

/** Hydra has no constraints or values of its own, and points to SHACL for them. */
function toConstraints(field: Field, value: Json | undefined): Node {
  return {
    'shacl:defaultValue': typeof value === 'object' ? { '@type': '@json', '@value': value } : value,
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
  const variableOf = ({ name }: Field) => name.replace(/\W+/g, percentEncode);
  const expression = fields.map((field) => variableOf(field) + (field.type === 'array' ? '*' : '')).join();
  const fixed = form.flatFields
    .filter((field) => field.hidden)
    .flatMap((field) =>
      selection(field.default).map((value) => `${encodeValue(field.name)}=${encodeValue(value)}`),
    );
  const query = fixed.length ? `?${fixed.join('&')}{&${expression}}` : `{?${expression}}`;
  const mappings = fields.map((field) => ({
    ...toMapping(variableOf(field), field.name, field.required === true, vocabulary),
    ...toConstraints(field, form.prefill(field)),
  }));
  return toTemplate(splitUrl(form.target).path + query, form.title, mappings);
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
