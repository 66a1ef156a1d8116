import type { Request } from 'express';
import { digest } from '../../http/etag';
import type { VersionInput } from '../../model/representation';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import { availabilityOf, isEditMethod } from '../../resources/compiled-form';
import { visibleValues } from '../../resources/edit/shown';
import { valuesOf } from '../../resources/form-values';
import { protectionOf } from '../../resources/protection';
import type { RowContext } from '../../resources/rows';
import { toRowState } from '../../resources/state';
import { shapeOf } from '../../schema/shape/shape';
import { stateConverterFor } from '../respond/json-settings';

/** The version that `If-Match` is compared with. */
export function versionOf(req: Request, definition: CompiledDefinition, row: RowContext): VersionInput {
  const declared = definition.lockVersion ?? definition.version;
  return declared ? declared(row) : derivedVersion(req, definition, row);
}

/**
 * A definition that declares no version gets a hash, so that `If-Match` is never ignored. It covers all that this
 * caller is shown, and nothing else: a hash of a hidden PIN would give the PIN away.
 */
export function derivedVersion(req: Request, definition: CompiledDefinition, row: RowContext): string {
  const { main } = definition;
  const json = stateConverterFor(req);
  const given = toRowState(main, row);
  const state = json.convert(given);
  let shown = JSON.stringify(state);
  for (const form of main.forms) {
    const { schema, method } = form.spec;
    // A form's own `values` may show a field that the state lacks, and two edits of that field must conflict too.
    if (!form.values || !schema || !isEditMethod(method.toUpperCase())) continue;
    if (typeof availabilityOf(form, row) === 'string') continue;
    const values = valuesOf(form, main, row, given, protectionOf(definition, row, row.context));
    shown += JSON.stringify(visibleValues(json.convert(values ?? {}), shapeOf(schema), state));
  }
  return digest('sha256', shown, 16);
}
