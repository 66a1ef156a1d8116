import type { Request } from 'express';
import type { CompiledDefinition } from '../../../resources/compiled-definition';
import type { Operation } from '../../../resources/operations';
import { shapeOf } from '../../../schema/shape/shape';
import type { Table } from '../../../stores/table';
import { isRecord, put, type Members } from '../../../values/json';
import { show, UsageError, within } from '../../../values/usage-error';
import type { Handler } from '../options';
import { pathPropertiesOf } from '../properties';
import { columnOfField } from './column-names';

interface Argument {
  readonly req: Request;
  readonly input: unknown;
  readonly changes: unknown;
  readonly insert: (values: Members) => unknown;
  readonly update: (changes: Members) => unknown;
  readonly remove: () => unknown;
}

/** The store reads rows without a handler. This only says that the operation is served. */
const READS: Handler = () => undefined;

/** The handler that a store gives to the collection's POST, and to a PUT, PATCH or DELETE that is aimed at `self`. */
export function defaultHandler(
  definition: CompiledDefinition,
  table: Table,
  operation: Operation,
): Handler | undefined {
  const { form, method, ofCollection, isOnOwner, returns = definition } = operation;
  if (!form) return READS;
  const served = ofCollection ? ['POST'] : ['PUT', 'PATCH', 'DELETE'];
  if (!isOnOwner || returns !== definition || !served.includes(method)) return undefined;
  if (method === 'DELETE') return (given) => (given as Argument).remove();

  const { self, collection } = pathPropertiesOf(definition);
  const { version, softDelete } = table.store;
  const shape = form.spec.schema && shapeOf(form.spec.schema);
  const refuse = (message: string) => within(new UsageError(message), 'forms', form.name);
  if (!shape?.properties.size && (shape || method !== 'POST')) {
    throw refuse(
      'is undefined, and the form has no schema that names its fields, so the store cannot tell what to write. Give it one, or a handler.',
    );
  }
  const columns = new Map<string, string>();
  for (const [name, field] of shape?.properties ?? []) {
    const property = columnOfField(definition, table, name);
    columns.set(name, property);
    if (field.readOnly || [...self, ...collection].some((one) => one.property === property)) continue;
    const isComputed = definition.main.fields.declared?.some(
      ({ key, source }) => key === name && typeof source !== 'string',
    );
    if (field.takesFiles || !table.takes(property) || (isComputed && !table.has(property))) {
      throw refuse(
        `is undefined, and the store ${field.takesFiles ? 'cannot hold the file' : 'has no column for the field'} ${show(name)}. Give the form a handler, or take the field out of its schema.`,
      );
    }
    if (property === version || property === softDelete) {
      throw refuse(
        `is undefined, and the form has the field ${show(name)}, which only the store may write. Mark it readOnly.`,
      );
    }
  }

  /** Only the schema's own fields are written, since a schema may let unknown members pass. */
  const toValues = (submitted: unknown, { body }: { body: unknown }) => {
    const values: Members = {};
    for (const [name, value] of Object.entries(isRecord(submitted) ? submitted : {})) {
      const property = columns.get(name);
      if (property !== undefined) {
        if (!shape?.properties.get(name)?.readOnly) put(values, property, value);
      } else if (
        value !== undefined &&
        !(isRecord(body) && Object.keys(body).some((sent) => sent.startsWith(name)))
      ) {
        throw new TypeError(
          `resourceRouter: the schema of forms.${form.name} makes ${show(name)}, which is none of its fields. Give the form a handler.`,
        );
      }
    }
    return values;
  };
  return (given) => {
    const { req, input, changes, insert, update } = given as Argument;
    return ofCollection ? insert(toValues(input, req)) : update(toValues(changes, req));
  };
}
