import { DOCUMENTATION_MESSAGES } from './documentation';
import { FIELD_MESSAGES } from './fields';
import { UPLOAD_MESSAGES } from './uploads';

export type Message = (
  typeof FIELD_MESSAGES | typeof DOCUMENTATION_MESSAGES | typeof UPLOAD_MESSAGES
)[number];
