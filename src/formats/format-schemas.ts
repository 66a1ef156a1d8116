import type { FullApiDescription } from '../model/api';
import type { DocumentDescription } from '../model/api-documents';
import type { OperationDescription } from '../model/api-operations';
import type { JsonSchema } from '../schema/schema';

/** What a formatter may use while it describes its documents. */
export interface SchemaContext {
  readonly api: FullApiDescription;
  /** The format's `name`, with a number behind it if an earlier format has the same. */
  readonly format: string;
  /** Looks up a document's description by the name under which a relation or a collection refers to it. */
  document(name: string): DocumentDescription;
  /**
   * Gives a reference to a named schema. `make` runs once for each name, and later, so schemas may refer to
   * each other. Put a dot in the name, as in `Csv.Row`, to keep it apart from the API's own.
   */
  define(name: string, make: () => JsonSchema): JsonSchema;
}

/** Describes a format's documents in JSON Schema 2020-12, for OpenAPI. */
export interface FormatSchemas {
  /** Letters and digits. With `Hal`, the schema of an order is called `Order.Hal`. */
  readonly name: string;
  /** The schema of what `render` writes. */
  document(document: DocumentDescription, context: SchemaContext): JsonSchema;
  /**
   * The schema of a request's document, given that of the state in it. Where this format is the API's first, OpenAPI
   * lists it in place of plain JSON. It never lists both, since generators of clients cannot choose.
   */
  request?(state: JsonSchema, operation: OperationDescription, context: SchemaContext): JsonSchema;
  /** The schema of what `renderProblem` writes. */
  problem?(context: SchemaContext): JsonSchema;
  /** Where a single resource's document has this key of the state, so that links can take values from it. */
  pathOf?(key: string): readonly string[];
}
