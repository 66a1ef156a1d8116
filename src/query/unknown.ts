import { fieldMessage } from '../schema/check/validation-error';
import { badParameter, type Variable } from './parameter';

/** HAL-FORMS clients add these to the URLs that they fetch. */
export const HAL_FORMS_PARAMETER = /^_h(?:doc|key|method|rel|source|target)$/;

/** Throws the 400 problem for a name that no parameter reads, with the names that would work. */
export function refuseUnknown(name: string, offered: readonly Variable[]): void {
  if (HAL_FORMS_PARAMETER.test(name)) return;
  const names = [...new Set(offered.map((variable) => withoutOperator(variable.name)))];
  const given = withoutOperator(name).replace(/^filter(?:\[([^\]]*)\]|\.([^.]*)).*/, '$1$2');
  const meant = names.find((one) => isNearly(fold(one), fold(given)));
  const choices = names.join(', ');
  throw badParameter(
    name,
    meant === undefined || meant === name
      ? fieldMessage('{field} is not a known parameter. Use {choices}', { choices })
      : fieldMessage('{field} is not a known parameter (did you mean {name}?). Use {choices}', {
          name: meant,
          choices,
        }),
  );
}

const withoutOperator = (name: string) => name.replace(/(?<!^filter)(?:\[|\.)(?:[gl]te?|ne|null)\]?$/, '');

const fold = (name: string) => name.replace(/[_-]/g, '').toLowerCase();

/** Whether two names differ by at most one letter that is wrong, missing or added, or by two that are swapped. */
function isNearly(known: string, given: string): boolean {
  if (known.length < 3) return known === given;
  let start = 0;
  while (start < known.length && known[start] === given[start]) start++;
  const [one, other] = [known.slice(start), given.slice(start)];
  const swapped = other.charAt(1) + other.charAt(0) + other.slice(2);
  return [other.slice(1), swapped].includes(one) || [other, other.slice(1)].includes(one.slice(1));
}
