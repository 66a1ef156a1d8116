import { FLAG, LIST, NAME, required, TEXT } from '../../values/options';

/** The options that `apiDocumentation()` and `openApi()` share. */
export interface DocumentationOptions {
  title: string;
  description?: string | undefined;
  /** The results of `defineResource`. Those that they embed or return are documented too. */
  resources: readonly { readonly spec: object }[];
  /**
   * Promises that the handler of every form gives a row, so that no 204 is listed beside a 200 or a 201. A form
   * whose status is 204, as a DELETE's is, keeps it.
   * @default false
   */
  alwaysReturns?: boolean | undefined;
}

export const DOCUMENTATION_RULES = {
  title: required(NAME),
  description: TEXT,
  resources: required(LIST),
  alwaysReturns: FLAG,
};
