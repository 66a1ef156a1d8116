import { fieldMessage } from '../schema/check/validation-error';
import { isMisspelling } from '../values/text';
import { badParameter, type Variable } from './parameter';

/** HAL-FORMS clients add these to the URLs that they fetch. */
export const HAL_FORMS_PARAMETER = /^_h(?:doc|key|method|rel|source|target)$/;

/** Throws the 400 problem for a name that no parameter reads, with the names that would work. */
export function refuseUnknown(name: string, offered: readonly Variable[]): void {
  if (HAL_FORMS_PARAMETER.test(name)) return;
  const names = [...new Set(offered.map((variable) => withoutOperator(variable.name)))];
  if (!names.length) {
    throw badParameter(name, fieldMessage('{field} is not a known parameter. This request takes none'));
  }
  const given = withoutOperator(name).replace(/^filter(?:\[([^\]]*)\]|\.([^.]*)).*/, '$1$2');
  const meant = names.find((one) => isMisspelling(given, one));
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
