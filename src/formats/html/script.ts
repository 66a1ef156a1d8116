/**
 * The page's one script. It is kept as text, since its hash is in the Content-Security-Policy and no
 * bundler or coverage tool may rewrite it. It writes to the page through textContent only.
 */
export const SCRIPT = String.raw`
'use strict';
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function go(href) {
  const url = new URL(href, location.href);
  if (url.href === location.href) location.reload();
  else if (/^https?:$/.test(url.protocol)) location.assign(url);
}

function typed(text, type) {
  if (type === 'boolean') return text === 'true';
  const isNumber = (type === 'number' || type === 'integer') && String(Number(text)) === text;
  return isNumber ? Number(text) : text;
}

// Undefined for a control that was left empty.
function valueOf(control) {
  const { type, always, json } = control.dataset;
  if (control.type === 'checkbox') return control.checked || (always === undefined ? undefined : false);
  if (control.multiple) {
    const values = [...control.selectedOptions].map((option) => typed(option.value, type));
    return values.length || always !== undefined ? values : undefined;
  }
  if (control.value === '') return control.defaultValue && json === undefined ? '' : undefined;
  if (json === undefined) return typed(control.value, type);
  try {
    const value = JSON.parse(control.value);
    // A long number may have lost digits, so the server gets the text and decides.
    return /\d{16}/.test(control.value) ? control.value : value;
  } catch {
    return control.value;
  }
}

function bodyOf(form, type) {
  const state = Object.create(null);
  const pairs = type === 'multipart/form-data' ? new FormData() : new URLSearchParams();
  for (const control of all('[data-path]:enabled', form)) {
    const value = valueOf(control);
    if (value === undefined) continue;
    const path = JSON.parse(control.dataset.path);
    const last = path.pop();
    path.reduce((parent, name) => (parent[name] ??= Object.create(null)), state)[last] = value;
    for (const one of 'json' in control.dataset ? [control.value] : [value].flat()) pairs.append(control.name, one);
  }
  return /json/.test(type) ? JSON.stringify(state) : pairs;
}

function showProblem(form, problem) {
  const unplaced = [];
  for (const { pointer = '', detail } of Array.isArray(problem.errors) ? problem.errors : []) {
    const steps = pointer.split('/').slice(1).map((step) => decodeURIComponent(step).replace(/~1/g, '/').replace(/~0/g, '~'));
    const control = all('[data-path]', form).find((one) =>
      steps.length && JSON.parse(one.dataset.path).slice(0, steps.length).every((step, index) => step === steps[index]));
    if (!control) {
      unplaced.push(detail);
      continue;
    }
    const note = Object.assign(document.createElement('small'), { className: 'error', textContent: detail });
    control.setAttribute('aria-invalid', 'true');
    control.closest('label').append(note);
  }
  const invalid = form.querySelector('[aria-invalid]');
  const summary = invalid ? 'Check the marked fields.' : (problem.detail ?? problem.title);
  form.querySelector('p.error').textContent = (unplaced.length ? unplaced : [summary]).join('\n');
  invalid?.focus();
}

async function showResult(form, response) {
  const href = response.headers.get('Location') ?? (response.redirected ? response.url : form.dataset.after);
  if (href) return go(href);
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const self = page.querySelector('a[rel=self]');
  const main = page.querySelector('main');
  if (self || !main) return go(self?.getAttribute('href') ?? location.href);
  // A result with no address of its own can only be shown here.
  document.querySelector('main').replaceWith(main);
  enable();
}

async function send(form) {
  // A field named "action" or "method" hides the form's property of that name, but not its attribute.
  const [action, method, type] = ['action', 'method', 'enctype'].map((name) => form.getAttribute(name));
  const body = form.querySelector('[data-path]') ? bodyOf(form, type) : undefined;
  const headers = { Accept: 'application/problem+json, text/html;q=0.9' };
  if (typeof body === 'string') headers['Content-Type'] = type;
  if (form.dataset.etag) headers['If-Match'] = form.dataset.etag;
  const button = form.querySelector('button');
  for (const note of all('small.error', form)) note.remove();
  for (const control of all('[aria-invalid]', form)) control.removeAttribute('aria-invalid');
  button.disabled = true;
  try {
    const response = await fetch(action, { method, headers, body });
    if (response.ok) await showResult(form, response);
    else showProblem(form, await response.json().catch(() => ({ title: 'The server answered ' + response.status + '.' })));
  } catch (error) {
    showProblem(form, { title: 'The request failed: ' + error.message });
  }
  button.disabled = false;
}

// RFC 6570, for text values.
function expand(template, values) {
  return template.replace(/\{([+#./;?&]?)([^}]*)\}/g, (_, operator, list) => {
    const isReserved = operator === '+' || operator === '#';
    const parts = list.split(',').flatMap((variable) => {
      const [name, length] = variable.replace('*', '').split(':');
      const value = [...values.get(name)].slice(0, length).join('');
      const text = isReserved ? encodeURI(value) : encodeURIComponent(value);
      return value ? [/[;?&]/.test(operator) ? name + '=' + text : text] : [];
    });
    const separator = operator === '?' ? '&' : isReserved || !operator ? ',' : operator;
    return parts.length ? operator.replace('+', '') + parts.join(separator) : '';
  });
}

function search(form) {
  const url = new URL(form.getAttribute('action'), location.href);
  const hidden = all('[type=hidden]', form).map((input) => input.name);
  url.search = new URLSearchParams([...new FormData(form)].filter(([name, value]) => value || hidden.includes(name)));
  go(url);
}

addEventListener('submit', (event) => {
  const form = event.target;
  event.preventDefault();
  if (form.dataset.template) go(expand(form.dataset.template, new FormData(form)));
  else if (form.hasAttribute('enctype')) send(form);
  else search(form);
});

async function showSource(button) {
  const { accept } = button.dataset;
  const [head, body] = all('.source pre');
  for (const one of all('[data-accept]')) one.setAttribute('aria-pressed', one === button);
  document.querySelector('main').hidden = Boolean(accept);
  head.parentNode.hidden = !accept;
  if (!accept) return;
  head.textContent = body.textContent = '';
  try {
    const response = await fetch(location.href, { headers: { Accept: accept }, cache: 'no-store' });
    const text = await response.text();
    if (button.getAttribute('aria-pressed') !== 'true') return;
    const lines = [...response.headers].map(([name, value]) => name + ': ' + value);
    head.textContent = [response.status + ' ' + response.statusText, ...lines].join('\n');
    body.textContent = /json/.test(response.headers.get('Content-Type')) ? JSON.stringify(JSON.parse(text), null, 2) : text;
  } catch (error) {
    head.textContent = 'The request failed: ' + error.message;
  }
}

function enable() {
  for (const button of all('form button')) button.disabled = false;
}

enable();
for (const nav of all('.formats')) nav.hidden = false;
for (const button of all('[data-accept]')) button.addEventListener('click', () => showSource(button));
`;
