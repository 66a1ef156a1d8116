/** All that a page says in its own voice. The script gets this table as data. */
export const WORDS = {
  documentation: 'Documentation',
  format: 'Format',
  page: 'Page',
  source: 'Source',
  resource: 'Resource',
  state: 'State',
  links: 'Links',
  deprecated: 'deprecated',
  nothingHere: 'Nothing here.',
  details: 'Details of {title}',
  pages: 'Pages',
  first: 'First',
  prev: 'Previous',
  next: 'Next',
  last: 'Last',
  error: 'Error {status}',
  aboutProblem: 'About this problem',

  yes: 'Yes',
  no: 'No',
  jsonArray: 'JSON array',
  jsonObject: 'JSON object',
  needsScript: 'This form needs JavaScript.',
  fileTooLarge: '{name} is too large. The limit is {size}.',
  checkFields: 'Check the marked fields.',
  serverAnswered: 'The server answered {status}.',
  requestFailed: 'The request failed: {reason}',

  row: 'Row {number}',
  addRow: 'Add a row',
  removeRow: 'Remove row {number}',

  typeToSearch: 'Type to search',
  suggestions: 'Suggestions',
  matches: 'Suggestions: {count}.',
  noMatch: 'Nothing matches.',
  typeForMore: 'Type to find more.',
  removeChoice: 'Remove {label}',
  choicesFailed: 'The choices could not be loaded. Type the value instead.',
};

export type Words = Readonly<typeof WORDS>;

export function fill(template: string, values: Readonly<Record<string, string | number>>): string {
  return template.replace(/\{(\w+)\}/g, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}
