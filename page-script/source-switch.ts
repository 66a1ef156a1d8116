import { all, element, one } from './dom';
import { requestFailed, say } from './words';

/** Lets the buttons above the page show the same resource in another format. */
export function enableSourceSwitch(): void {
  for (const nav of all('.formats')) nav.hidden = false;
  for (const button of all('[data-accept]')) button.addEventListener('click', () => void showSource(button));
}

async function showSource(button: HTMLElement): Promise<void> {
  const { accept } = button.dataset;
  for (const other of all('[data-accept]')) other.setAttribute('aria-pressed', String(other === button));
  one('.view').hidden = Boolean(accept);
  one('.notice').textContent = '';
  document.querySelector('.source')?.remove();
  if (!accept) return;
  const [head, body] = [element('pre', { tabindex: '0' }), element('pre', { tabindex: '0' })];
  const heading = [
    element('p', { class: 'eyebrow' }, `${say('source')} · ${accept}`),
    element('h1', {}, document.title),
  ];
  one('main').append(element('div', { class: 'source' }, ...heading, head, body));
  try {
    const response = await fetch(location.href, { headers: { Accept: accept }, cache: 'no-store' });
    const text = await response.text();
    const lines = [...response.headers].map(([name, value]) => `${name}: ${value}`);
    head.textContent = [`${response.status} ${response.statusText}`, ...lines].join('\n');
    const isJson = response.headers.get('Content-Type')?.includes('json');
    body.textContent = isJson ? JSON.stringify(JSON.parse(text), null, 2) : text;
  } catch (error) {
    head.textContent = requestFailed(error);
  }
}
