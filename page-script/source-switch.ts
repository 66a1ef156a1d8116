import { all, one } from './dom';
import { requestFailed } from './words';

/** Lets the buttons above the page show the same resource in another format. */
export function enableSourceSwitch(): void {
  for (const nav of all('.formats')) nav.hidden = false;
  for (const button of all('[data-accept]')) button.addEventListener('click', () => void showSource(button));
}

async function showSource(button: HTMLElement): Promise<void> {
  const { accept } = button.dataset;
  const [head, body] = [one('.source pre:first-child'), one('.source pre:last-child')];
  for (const other of all('[data-accept]')) other.setAttribute('aria-pressed', String(other === button));
  one('main').hidden = Boolean(accept);
  one('.source').hidden = !accept;
  if (!accept) return;
  head.textContent = body.textContent = '';
  try {
    const response = await fetch(location.href, { headers: { Accept: accept }, cache: 'no-store' });
    const text = await response.text();
    if (button.getAttribute('aria-pressed') !== 'true') return;
    const lines = [...response.headers].map(([name, value]) => `${name}: ${value}`);
    head.textContent = [`${response.status} ${response.statusText}`, ...lines].join('\n');
    const isJson = response.headers.get('Content-Type')?.includes('json');
    body.textContent = isJson ? JSON.stringify(JSON.parse(text), null, 2) : text;
  } catch (error) {
    head.textContent = requestFailed(error);
  }
}
