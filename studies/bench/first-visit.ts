import type { Page } from '@playwright/test';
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

export const firstVisit: Study = {
  id: 'first-visit',
  about: 'Seconds from navigation, with an empty cache. The median of five visits.',
  run: () =>
    withStudio(async (browser, address): Promise<Row[]> => {
      const visits: number[][] = [];
      for (let visit = 0; visit < VISITS; visit++) {
        const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
        await page.goto(address, { waitUntil: 'commit' });
        const moments = EVENTS.map(({ selector, count }) => timeOf(page, selector, count));
        visits.push(await Promise.all(moments));
        await page.close();
      }
      return EVENTS.map(({ event }, k) => ({
        event,
        seconds: visits.map((times) => times[k]).sort((a, b) => a - b)[VISITS >> 1],
      }));
    }),
};
