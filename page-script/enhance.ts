import { all } from './dom';
import { Picker } from './picker';
import { enableRows } from './rows';

/** Brings to life what the server drew for a browser that may have no script. */
export function enhance(root: ParentNode): void {
  // In a page that has been fetched and parsed, these have real controls in them.
  for (const fallback of all('noscript', root)) fallback.remove();
  for (const button of all<HTMLButtonElement>('form > button', root)) button.disabled = false;
  for (const frame of all('.picker', root)) new Picker(frame);
  for (const list of all<HTMLFieldSetElement>('.rows', root)) enableRows(list, enhance);
}
