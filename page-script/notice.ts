import { one } from './dom';

const KEY = 'express-hypermedia:notice';

/** Shows a message above the page's content. It takes the focus, so that a screen reader says it. */
export function announce(text: string): void {
  const notice = one('.notice');
  notice.setAttribute('role', 'status');
  notice.textContent = text;
  notice.tabIndex = -1;
  notice.focus();
}

/** Keeps a message for the page that this tab loads next. */
export function announceOnNextPage(text: string): void {
  try {
    sessionStorage.setItem(KEY, text);
  } catch {
    // The browser blocks storage. The submission has succeeded all the same.
  }
}

export function announceKeptMessage(): void {
  try {
    const text = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    if (text) announce(text);
  } catch {
    // The browser blocks storage, so no message was kept.
  }
}
