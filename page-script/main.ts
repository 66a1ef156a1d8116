import { enhance } from './enhance';
import { enableSourceSwitch } from './source-switch';
import { submit } from './submit';

addEventListener('submit', (event) => {
  event.preventDefault();
  if (event.target instanceof HTMLFormElement) void submit(event.target);
});

enhance(document);
enableSourceSwitch();
