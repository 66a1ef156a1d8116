import { all } from './dom';
import { enableFilters } from './filters';
import { announceKeptMessage } from './notice';
import { Picker } from './picker';
import { enableRows } from './rows';
import { enableSourceSwitch } from './source-switch';
import { submit } from './submit';

/** The server draws controls that work without script. This upgrades those inside `root`. */
function enhance(root: ParentNode): void {
  // DOMParser turns the content of `<noscript>` into real controls, which would be submitted too.
  for (const fallback of all('noscript', root)) fallback.remove();
  for (const button of all<HTMLButtonElement>('form > button', root)) button.disabled = false;
  for (const frame of all('.picker', root)) new Picker(frame);
  for (const list of all<HTMLFieldSetElement>('.rows', root)) enableRows(list, enhance);
  enableFilters(root);
}

addEventListener('submit', (event) => {
  event.preventDefault();
  if (event.target instanceof HTMLFormElement) void submit(event.target, enhance);
});

enhance(document);
enableSourceSwitch();
announceKeptMessage();
// On a page that answers a refused submission, start at the first wrong field.
document.querySelector<HTMLElement>('[aria-invalid]')?.focus();
