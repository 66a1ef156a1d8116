import { createHash } from 'node:crypto';
import type { Request } from 'express';
import type { VersionInput } from '../../model/representation';
import { toState } from '../../model/state';
import type { CompiledDefinition } from '../../resources/compiled-definition';
import type { RowContext } from '../../resources/rows';
import { toRowState } from '../../resources/state';

/** The version that `If-Match` is compared with. */
export function versionOf(req: Request, definition: CompiledDefinition, row: RowContext): VersionInput {
  const declared = definition.lockVersion ?? definition.version;
  return declared ? declared(row) : derivedVersion(req, definition, row);
}

/** A definition that declares no version gets a hash of its state, so that `If-Match` is never ignored. */
export function derivedVersion(_req: Request, { main }: CompiledDefinition, row: RowContext): string {
  return createHash('sha256')
    .update(JSON.stringify(toState(toRowState(main, row))))
    .digest('base64url')
    .slice(0, 16);
}
