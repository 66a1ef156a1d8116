import { LIST, NAME, required, TEXT } from '../../values/options';

/** The options that `apiDocumentation()` and `openApi()` share. */
export interface DocumentationOptions {
  title: string;
  description?: string | undefined;
  /** The results of `defineResource`. Those that they embed or return are documented too. */
  resources: readonly { readonly spec: object }[];
}

export const DOCUMENTATION_RULES = { title: required(NAME), description: TEXT, resources: required(LIST) };
