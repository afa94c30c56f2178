import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { program } from '../../support/requirements';

export const debianChromium = program('/usr/bin/chromium');

/** Gives a function that opens an address in a fresh profile. Chromium reaches loopback alone. */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: '/usr/bin/chromium',
      args: [
        '--disable-background-networking',
        '--no-proxy-server',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());

  return async (url: string, options: BrowserContextOptions = {}) => {
    const page = await (await browser.newContext(options)).newPage();
    const requested: string[] = [];
    /** Chromium's own, which include what a policy blocks and what fails to load. */
    const complaints: string[] = [];
    page.on('request', (request) => requested.push(request.url()));
    page.on('console', (message) => complaints.push(message.text()));
    const response = await page.goto(url);
    return { page, requested, complaints, http: response?.status() };
  };
}

export async function follow(page: Page, name: string, role: 'link' | 'button' = 'link') {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name }).first().click()]);
}

export function namesOn(page: Page) {
  return page.locator('.card h3').allInnerTexts();
}

/** Fails on a picture that does not load, and gives their number. */
export function loadedPictures(page: Page) {
  return page.locator('main img').evaluateAll(async (pictures: HTMLImageElement[]) => {
    for (const picture of pictures) picture.loading = 'eager';
    return (await Promise.all(pictures.map((picture) => picture.decode()))).length;
  });
}
