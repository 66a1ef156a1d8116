import type { Formatter } from '../../formats/formatter';
import type { FollowUpDescription } from '../../model/api-operations';
import { Names } from '../../schema/components/names';
import { variablesOf, type Route } from './routes';

/** Writes Link objects, which say how an answer leads to the next request. */
export class Links {
  readonly #routes: ReadonlyMap<string, Route>;
  /**
   * Where a state key is in the body. A Link object covers every media type of its response, so it can fit only one
   * format: the first that gives paths.
   */
  readonly #pathOf: ((key: string) => readonly string[]) | undefined;

  constructor(routes: readonly Route[], formatters: readonly Formatter[]) {
    this.#routes = new Map(routes.flatMap((route) => route.operations.map(({ id }) => [id, route])));
    const schemas = formatters.find((formatter) => formatter.schemas?.pathOf !== undefined)?.schemas;
    this.#pathOf = schemas?.pathOf?.bind(schemas);
  }

  from(route: Route): object | undefined {
    const names = new Names();
    const links = route.main.followUps.flatMap((followUp) => {
      const link = this.#link(route, followUp);
      return link ? [[names.claim(followUp.name.replace(/[^\w.-]+/g, '.')), link] as const] : [];
    });
    return links.length ? Object.fromEntries(links) : undefined;
  }

  #link(from: Route, { operation, values }: FollowUpDescription): object | undefined {
    const target = this.#routes.get(operation);
    const expressions = values.map(({ from: source, name }) => {
      if (source === 'path') {
        return `$request.path.${from.variables[variablesOf(from.main).indexOf(name)] ?? name}`;
      }
      const steps = this.#pathOf?.(name).map((step) => step.replaceAll('~', '~0').replaceAll('/', '~1'));
      return steps && `$response.body#/${steps.join('/')}`;
    });
    if (!target || expressions.includes(undefined)) return undefined;
    const isAmbiguous = (name: string) =>
      target.main.parameters.some((parameter) => parameter.in !== 'path' && parameter.field.name === name);
    const parameters = target.variables.map((name, index) => [
      isAmbiguous(name) ? `path.${name}` : name,
      expressions[index],
    ]);
    return {
      operationId: target.main.id,
      description: target.main.summary,
      parameters: parameters.length ? (Object.fromEntries(parameters) as object) : undefined,
    };
  }
}
