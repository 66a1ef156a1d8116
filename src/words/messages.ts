import { DOCUMENTATION_MESSAGES } from './documentation';
import { FIELD_MESSAGES } from './fields';

export type Message = (typeof FIELD_MESSAGES | typeof DOCUMENTATION_MESSAGES)[number];
