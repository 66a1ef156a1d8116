import type {
  BodyDescription,
  OperationDescription,
  ResponseDescription,
} from '../../../model/api-operations';
import { markup, type Content, type Markup } from '../markup';
import { fieldTable } from './field-table';
import { code, joined, type Sheet } from './sheet';

const PLACES = { path: 'in the path', query: 'in the query', header: 'a header' } as const;

/** An operation as a collapsed `<details>`. A browser expands it when a link points at an id inside. */
export function operationView(operation: OperationDescription, sheet: Sheet): Markup {
  const { method, href, summary, form, parameters, body, responses } = operation;
  const places = new Map(parameters.map((parameter) => [parameter.field, PLACES[parameter.in]]));
  const note =
    href === undefined
      ? 'The form {name}. Its target is in the response that offers it.'
      : 'The form {name}.';
  return markup`<details class="operation">
<summary><span class="tag${method === 'DELETE' ? ' bad' : method === 'GET' ? '' : ' good'}">${method}</span> ${href !== undefined && code(sheet.shorten(href))} <span>${summary}</span></summary>
${form !== undefined && markup`<p class="quiet"${sheet.idFor(form)}>${sheet.say(note, { name: code(form) })}</p>`}
${
  parameters.length > 0 &&
  markup`<h4>${sheet.say('Parameters')}</h4>${fieldTable([...places.keys()], sheet, (field) => sheet.say(places.get(field) ?? PLACES.query))}`
}
${body && bodyView(body, sheet)}
<h4>${sheet.say('Responses')}</h4>${sheet.table(['Status', 'Meaning'], responses.map(responseRow))}
</details>`;
}

function bodyView({ contentTypes, description, flatFields }: BodyDescription, sheet: Sheet): Content {
  return [
    markup`<h4>${sheet.say('Body')} <small>${joined(contentTypes.map(code), ', ')}</small></h4>`,
    description !== undefined && markup`<p>${description}</p>`,
    flatFields.length > 0 && fieldTable(flatFields, sheet),
  ];
}

function responseRow({ status, description }: ResponseDescription): Markup {
  return markup`<tr class="status"><td><span class="tag ${status >= 400 ? 'bad' : 'good'}">${status}</span></td><td>${description}</td></tr>`;
}
