import { all, one } from './dom';
import { announce, announceOnNextPage } from './notice';
import { pickers } from './picker';
import { clearProblem, showErrors, showProblem, type FieldError } from './problems';
import { expand } from './template';
import { pairsOf, stateOf } from './values';
import { requestFailed, say } from './words';

// This file reads a form's attributes, not its properties: a field named "action" would hide `form.action`.

/** `enhance` upgrades the controls of a result that is shown in place. */
export async function submit(form: HTMLFormElement, enhance: (root: ParentNode) => void): Promise<void> {
  if (isDelete(form) && !confirm(say('confirm', { action: actionOf(form) }))) return;
  const button = one(':scope > button', form) as HTMLButtonElement;
  const template = form.getAttribute('data-template');
  const type = form.getAttribute('enctype');
  const hadFocus = document.activeElement === button;
  button.disabled = true;
  clearProblem(form);
  try {
    const inputs = all<HTMLInputElement>('input', form);
    for (const input of inputs) await pickers.get(input)?.commit();
    if (template) go(expand(template, new Map(inputs.map(({ name, value }) => [name, value]))));
    else if (!type) search(form);
    else {
      const success = await send(form, type);
      if (success) await showResult(form, success, enhance);
    }
  } catch (error) {
    showErrors(form, [], [requestFailed(error)]);
  }
  button.disabled = false;
  if (hadFocus && !form.querySelector(':focus')) button.focus();
}

const isDelete = (form: HTMLFormElement) => form.getAttribute('method') === 'DELETE';

/** The form's title. A DELETE adds what it deletes, as in "Delete (Order 7)". */
function actionOf(form: HTMLFormElement): string {
  const [title, subject] = [form.getAttribute('aria-label') ?? '', form.getAttribute('data-subject')];
  return subject ? `${title} (${subject})` : title;
}

function go(href: string): void {
  const url = new URL(href, location.href);
  // Assigning the present URL would only scroll if it has a fragment, as it does after a skip link.
  if (url.href === location.href) location.reload();
  else if (/^https?:$/.test(url.protocol)) location.assign(url);
}

function search(form: HTMLFormElement): void {
  const url = new URL(form.getAttribute('action') ?? '', location.href);
  const plain = all<HTMLInputElement>('[type=hidden], .checklist :checked', form);
  const fixed = plain.map(({ name, value }) => [name, value]);
  const given = textPairsOf(form).filter(([, value]) => value !== '' && value !== '[]');
  url.search = new URLSearchParams([...fixed, ...given]).toString();
  go(url.href);
}

/** Sends the form. It gives the response if that is a success, and otherwise shows the errors. */
async function send(form: HTMLFormElement, type: string): Promise<Response | undefined> {
  const oversized = oversizedFiles(form);
  if (oversized.length) {
    showErrors(form, oversized, []);
    return undefined;
  }
  const body = form.querySelector('[data-path]') && bodyOf(form, type);
  const etag = form.getAttribute('data-etag');
  const headers = new Headers({ Accept: 'application/problem+json, text/html;q=0.9' });
  if (typeof body === 'string') headers.set('Content-Type', type);
  if (etag) headers.set('If-Match', etag);
  const method = form.getAttribute('method') ?? '';
  const response = await fetch(form.getAttribute('action') ?? '', { method, headers, body });
  if (response.ok) return response;
  const problem: unknown = await response.json().catch(() => undefined);
  showProblem(form, problem, say('serverAnswered', { status: response.status }));
  return undefined;
}

/** An error for each file over its field's limit, so that it is refused before it is uploaded. */
function oversizedFiles(form: HTMLFormElement): FieldError[] {
  return all<HTMLInputElement>('[type=file][data-max-size]', form).flatMap((field) => {
    const limit = Number(field.dataset.maxSize);
    const tooLarge = [...(field.files ?? [])].filter(({ size }) => size > limit);
    return tooLarge.map(({ name }) => ({
      field,
      detail: say('fileTooLarge', { name, size: sizeText(limit) }),
    }));
  });
}

function sizeText(bytes: number): string {
  const [unit, size] = bytes >= 1e6 ? ['megabyte', 1e6] : bytes >= 1e3 ? ['kilobyte', 1e3] : ['byte', 1];
  const style = { style: 'unit', unit, unitDisplay: size > 1 ? 'short' : 'long' } as const;
  return (Math.floor((bytes / size) * 10) / 10).toLocaleString(document.documentElement.lang, style);
}

function textPairsOf(form: HTMLFormElement): string[][] {
  return pairsOf(form).flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : []));
}

function bodyOf(form: HTMLFormElement, type: string): BodyInit {
  if (type.includes('json')) return JSON.stringify(stateOf(form));
  if (!type.startsWith('multipart/form-data')) return new URLSearchParams(textPairsOf(form));
  const parts = new FormData();
  for (const [name, value] of pairsOf(form)) parts.append(name, value);
  return parts;
}

/** Goes to the page that a successful submission leads to, and says there that it succeeded. */
async function showResult(
  form: HTMLFormElement,
  response: Response,
  enhance: (root: ParentNode) => void,
): Promise<void> {
  const notice = say('succeeded', { action: actionOf(form) });
  const href =
    response.headers.get('Location') ??
    (response.redirected ? response.url : form.getAttribute('data-after'));
  if (href) {
    announceOnNextPage(notice);
    go(href);
    return;
  }
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const self = page.querySelector('a[rel=self]');
  const view = page.querySelector('.view');
  if (self || !view) {
    announceOnNextPage(notice);
    go(self?.getAttribute('href') ?? location.href);
    return;
  }
  // A result without a `self` link cannot be navigated to, so it replaces this page's content.
  one('.view').replaceWith(view);
  enhance(view);
  announce(notice);
}
