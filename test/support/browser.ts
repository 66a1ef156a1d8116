import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { findProgram } from './programs';

/** Real Chromium. Any script error or breach of the Content-Security-Policy fails the test. */
export function useBrowser() {
  let browser;
  let faults;
  beforeAll(async () => {
    const executablePath =
      process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  beforeEach(() => {
    faults = [];
  });
  afterEach(() => expect(faults).toEqual([]));
  afterAll(() => browser.close());

  return async function open(url, options = {}) {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(15_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
    );
    await page.goto(url);
    return page;
  };
}

export const formOn = (page, name) => page.getByRole('form', { name, exact: true });

/** Presses the form's button, and waits for the page that it leads to. */
export const submit = (form) =>
  Promise.all([form.page().waitForEvent('load'), form.getByRole('button').click()]);

export const follow = (page, name) =>
  Promise.all([page.waitForEvent('load'), page.getByRole('link', { name, exact: true }).click()]);

/** What axe-core finds wrong with the page as it is now, by all of its default rules. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate('axe.run()');
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`));
}

export const PHONE = { viewport: { width: 360, height: 700 } };
