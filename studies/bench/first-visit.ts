import type { Browser, Page } from '@playwright/test';
import { withStudio } from '../shared/browser.ts';
import type { Row, Study } from '../shared/suite.ts';

const VISITS = 5;
const POINTS = '.panel:has(.sketch, .point)';
const EVENTS = [
  { event: 'first picture', selector: POINTS, count: 1 },
  { event: 'all four pictures', selector: POINTS, count: 4 },
  { event: 'all four with axes and hover', selector: '.panel .scatterlayer:has(.point)', count: 4 },
  { event: 'every score and interval', selector: '.verdict[aria-busy="false"]', count: 1 },
];

/** The seconds since navigation at which `count` elements first match. */
async function timeOf(page: Page, selector: string, count: number): Promise<number> {
  const moment = await page.waitForFunction(
    (wanted) =>
      document.querySelectorAll(wanted.selector).length >= wanted.count && performance.now() / 1000,
    { selector, count },
    { polling: 25 },
  );
  return Number(await moment.jsonValue());
}

/** For each event, its median time over some visits to `address`. */
async function medianTimes(
  browser: Browser,
  address: string,
  events: typeof EVENTS,
): Promise<Row[]> {
  const visits: number[][] = [];
  for (let visit = 0; visit < VISITS; visit++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(address, { waitUntil: 'commit' });
    const moments = events.map(({ selector, count }) => timeOf(page, selector, count));
    visits.push(await Promise.all(moments));
    await page.close();
  }
  return events.map(({ event }, k) => ({
    event,
    seconds: visits.map((times) => times[k]).sort((a, b) => a - b)[VISITS >> 1],
  }));
}

async function lessonLinks(browser: Browser, address: string): Promise<string[]> {
  const page = await browser.newPage();
  await page.goto(`${address}#/lessons`);
  const links = page.locator('main li a');
  await links.first().waitFor();
  const found = await links.evaluateAll((all) =>
    all.map((link) => link.getAttribute('href') ?? ''),
  );
  await page.close();
  return found;
}

export const firstVisit: Study = {
  id: 'first-visit',
  about: 'Seconds from navigation, with an empty cache. The median of five visits.',
  run: () =>
    withStudio(async (browser, address): Promise<Row[]> => {
      const rows = await medianTimes(browser, address, EVENTS);
      for (const link of await lessonLinks(browser, address)) {
        const figure = { event: `first figure of ${link}`, selector: '.plot .trace', count: 1 };
        rows.push(...(await medianTimes(browser, address + link, [figure])));
      }
      return rows;
    }),
};
