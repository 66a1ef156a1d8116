import type { Formatter } from './formatter';
import { hal, halForms } from './hal';
import { ion } from './ion';
import { jsonLd } from './json-ld';
import { siren } from './siren';

/** HAL, which is the default, then HAL-FORMS, Siren, Ion and JSON-LD. */
export const defaultFormatters: readonly Formatter[] = Object.freeze([
  hal(),
  halForms(),
  siren(),
  ion(),
  jsonLd(),
]);
