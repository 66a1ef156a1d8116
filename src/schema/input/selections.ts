import { isDictionary, isList, isRecord, ownMember, put } from '../../values/json';
import type { Field } from '../fields/fields';
import type { Checker } from './checker';

/**
 * A checker for a form in which these fields have choices from data. The schema does not show that they are
 * choices, so it would refuse what clients send for one: `["7"]`, or all the options with `selected` on one.
 */
export function withSelections(checker: Checker, fields: readonly Field[]): Checker {
  if (!fields.length) return checker;
  const read = (given: unknown) => {
    if (!isDictionary(given)) return given;
    const state = { ...given };
    for (const { name, type } of fields) {
      const value = ownMember(given, name);
      if (isList(value)) put(state, name, selectionIn(value, type === 'array'));
    }
    return state;
  };
  return {
    ...checker,
    check: (submission) => checker.check({ ...submission, value: read(submission.value) }),
  };
}

const isOption = (option: unknown): option is Record<string, unknown> =>
  isRecord(option) && 'value' in option;

function selectionIn(list: readonly unknown[], isMultiple: boolean): unknown {
  const selected = list.every(isOption)
    ? list.flatMap(({ value, selected }) => (selected ? [value] : []))
    : list;
  if (isMultiple || selected.length > 1) return selected;
  return selected.length ? selected[0] : '';
}
