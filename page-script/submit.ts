import { all, one } from './dom';
import { enhance } from './enhance';
import { oversizedFiles } from './files';
import { pickers } from './picker';
import { clearProblem, showComplaints, showProblem } from './problems';
import { expand } from './template';
import { pairsOf, stateOf } from './values';
import { requestFailed, say } from './words';

// A field named "action" or "dataset" hides the form's property of that name, so only attributes are read.

export async function submit(form: HTMLFormElement): Promise<void> {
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
    else if (type) await send(form, type);
    else search(form);
  } catch (error) {
    showComplaints(form, [], [requestFailed(error)]);
  }
  button.disabled = false;
  if (hadFocus && !form.querySelector(':focus')) button.focus();
}

function go(href: string): void {
  const url = new URL(href, location.href);
  if (url.href === location.href) location.reload();
  else if (/^https?:$/.test(url.protocol)) location.assign(url);
}

function search(form: HTMLFormElement): void {
  const url = new URL(form.getAttribute('action') ?? '', location.href);
  const fixed = all<HTMLInputElement>('[type=hidden]', form).map(({ name, value }) => [name, value]);
  const given = textPairsOf(form).filter(([, value]) => value !== '' && value !== '[]');
  url.search = new URLSearchParams([...fixed, ...given]).toString();
  go(url.href);
}

async function send(form: HTMLFormElement, type: string): Promise<void> {
  const oversized = oversizedFiles(form);
  if (oversized.length) {
    showComplaints(form, oversized, []);
    return;
  }
  const body = form.querySelector('[data-path]') && bodyOf(form, type);
  const etag = form.getAttribute('data-etag');
  const headers = new Headers({ Accept: 'application/problem+json, text/html;q=0.9' });
  if (typeof body === 'string') headers.set('Content-Type', type);
  if (etag) headers.set('If-Match', etag);
  const method = form.getAttribute('method') ?? '';
  const response = await fetch(form.getAttribute('action') ?? '', { method, headers, body });
  if (response.ok) return showResult(form, response);
  const problem: unknown = await response.json().catch(() => undefined);
  showProblem(form, problem, say('serverAnswered', { status: response.status }));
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

async function showResult(form: HTMLFormElement, response: Response): Promise<void> {
  const href =
    response.headers.get('Location') ??
    (response.redirected ? response.url : form.getAttribute('data-after'));
  if (href) {
    go(href);
    return;
  }
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const self = page.querySelector('a[rel=self]');
  const main = page.querySelector('main');
  if (self || !main) {
    go(self?.getAttribute('href') ?? location.href);
    return;
  }
  // A result with no address of its own can only be shown here.
  one('main').replaceWith(main);
  enhance(main);
}
