import { FIELD_MESSAGES } from './fields';

export type Message = (typeof FIELD_MESSAGES)[number];
