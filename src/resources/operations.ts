import { isQueryMethod } from '../model/resource';
import { memoByObject } from '../values/memo';
import { at } from '../values/usage-error';
import { addressOf, isSameAddress, type Address } from './address';
import type { CompiledForm } from './compiled-form';
import { referredDefinition, type CompiledDefinition } from './compiled-definition';

/** One thing that a client can ask of a definition. `resourceRouter` serves these, and the documentation shows them. */
export interface Operation {
  /** `load` reads the resource, `list` reads its collection, and `form` submits a form. */
  readonly kind: 'load' | 'list' | 'form';
  /** In upper case. */
  readonly method: string;
  /** `undefined` where a function computes it, or a form has neither a target nor a `self`. */
  readonly address: Address | undefined;
  /** The path to the member of the definition that gives the address, such as `links.self`, for error messages. */
  readonly place: readonly string[];
  readonly form: CompiledForm | undefined;
  /** Whether it belongs to the collection, and so has no row. */
  readonly ofCollection: boolean;
  /** Whether it is aimed at `self`, or at the collection if it belongs to that. */
  readonly isOnOwner: boolean;
  /** Whether this is the PATCH that a PUT form answers too. */
  readonly isImplied: boolean;
  /** The status of an answer that has a row. 204 when no answer has one. */
  readonly status: number;
  /** Whether a handler may give no row, which is answered with 204. A form that declares `returns` gives one. */
  readonly mayBeEmpty: boolean;
  /** The definition of the answer, or of its members. `undefined` when nothing says, or no answer has a row. */
  readonly returns: CompiledDefinition | undefined;
  /** Whether `If-Match` and its kin are compared with a row's version. */
  readonly isConditional: boolean;
  /** The statuses of the problems that follow from the definition, in ascending order. */
  readonly problems: readonly number[];
}

/** Throws a `UsageError` for a wrong `returns`. One that is given as a function is called here. */
export const operationsOf = memoByObject((definition: CompiledDefinition): readonly Operation[] => {
  const { links = {} } = definition.spec;
  const { collection } = definition;
  const self = addressOf(links.self);
  const read = { method: 'GET', form: undefined, isOnOwner: true, isImplied: false, isConditional: false };
  const answer = { status: 200, mayBeEmpty: false, returns: definition };
  const operations: Operation[] = [];
  if (collection) {
    const { address, paging, forms } = collection;
    const problems = [400, 404, 406, ...(paging.conflicts ? [409] : [])];
    const place = ['collection', 'href'];
    operations.push({ ...read, ...answer, kind: 'list', address, place, ofCollection: true, problems });
    operations.push(...forms.map((form) => submission(definition, form, address, true)));
  }
  if (links.self) {
    const [place, problems] = [
      ['links', 'self'],
      [400, 404, 406],
    ];
    operations.push({
      ...read,
      ...answer,
      kind: 'load',
      address: self,
      place,
      ofCollection: false,
      problems,
    });
  }
  const forms = definition.forms.map((form) => submission(definition, form, self, false));
  const onSelf = (method: string) => forms.find((one) => one.isOnOwner && one.method === method);
  const put = onSelf('PATCH') ? undefined : onSelf('PUT');
  return [
    ...operations,
    ...forms.flatMap((one) => (one === put ? [one, { ...one, method: 'PATCH', isImplied: true }] : one)),
  ];
});

function submission(
  definition: CompiledDefinition,
  form: CompiledForm,
  owner: Address | undefined,
  ofCollection: boolean,
): Operation {
  const { spec } = form;
  const method = spec.method.toUpperCase();
  const ownPlace = [...(ofCollection ? ['collection'] : []), 'forms', form.name];
  const address = spec.target === undefined ? owner : addressOf(spec.target);
  const isOnOwner = spec.target === undefined || isSameAddress(address, owner);
  const creates = ofCollection && method === 'POST';
  const declared = spec.returns && at([...ownPlace, 'returns'], () => referredDefinition(spec.returns));
  const status = method === 'DELETE' && !declared ? 204 : (spec.status ?? (creates ? 201 : 200));
  const givesOwnType = isOnOwner && (ofCollection ? creates : method === 'PUT' || method === 'PATCH');
  const isConditional = !ofCollection && !isQueryMethod(method);
  const hasBody = !isQueryMethod(method);
  const problems = {
    400: true,
    403: spec.permit,
    404: !ofCollection || address?.binding?.properties.length,
    406: !hasBody,
    409: spec.when ?? (!ofCollection && !isOnOwner && readsMore(address, owner)),
    412: isConditional,
    413: hasBody,
    415: hasBody,
    422: hasBody && spec.schema,
    428: spec.requireVersion,
  };
  return {
    kind: 'form',
    method,
    address,
    place:
      spec.target === undefined
        ? ofCollection
          ? ['collection', 'href']
          : ['links', 'self']
        : [...ownPlace, 'target'],
    form,
    ofCollection,
    isOnOwner,
    isImplied: false,
    status,
    mayBeEmpty: !declared,
    returns: status === 204 ? undefined : (declared ?? (givesOwnType ? definition : undefined)),
    isConditional,
    problems: Object.entries(problems).flatMap(([code, applies]) => (applies ? Number(code) : [])),
  };
}

/**
 * Whether a form's target has a parameter that `self` lacks. When the row has `null` there, the form is unavailable,
 * which is a 409.
 */
function readsMore(target: Address | undefined, self: Address | undefined): boolean {
  return target?.binding?.properties.some((name) => !self?.binding?.properties.includes(name)) ?? false;
}
