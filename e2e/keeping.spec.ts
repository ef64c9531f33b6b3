import { readFileSync } from 'node:fs';
import { expect, PENGUINS, test } from './studio.ts';

const SOME = PENGUINS.split('\n').slice(0, 50).join('\n');

/** The whole score table. Its times show whether results were restored or computed again. */
const scoreTable = ({ page }) => page.getByRole('table', { name: 'Ranking' }).innerText();

async function runOwnFile(studio) {
  await studio.open();
  await studio.settled();
  await studio.load('mine.csv', SOME);
  await studio.run();
  return scoreTable(studio);
}

const storedCounts = ({ page }) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('lacuna'));
    return Promise.all(
      [...database.objectStoreNames].map((name) =>
        done(database.transaction(name).objectStore(name).count()),
      ),
    );
  });

test('results and later edits survive a reload, and can be reopened and erased', async ({
  studio,
}) => {
  const { page } = studio;
  const table = await runOwnFile(studio);
  await page.getByLabel('Seed').fill('9');
  await page.waitForFunction(() => history.state.form?.seed === 9);
  await page.reload();
  await expect(page.getByLabel('Seed')).toHaveValue('9');
  await expect(studio.button('Update the results')).toBeVisible();
  expect(await scoreTable(studio)).toBe(table);

  await page.getByLabel('Example').selectOption('Iris');
  await expect(page.getByRole('heading', { name: 'iris.csv' })).toBeVisible();
  await studio.button('Recent (2)').click();
  await studio.button(/^mine\.csv/).click();
  await expect.poll(() => scoreTable(studio)).toBe(table);

  await studio.button('Recent (2)').click();
  await studio.button('Erase everything').click();
  await studio.button(/^Yes, erase/).click();
  await expect(page.getByText('Nothing is stored.')).toBeVisible();
  expect(await storedCounts(studio)).toEqual([0, 0, 0]);
});

test('a link to an own file asks for the file, unless the data was ticked', async ({
  studio,
  visitor,
}) => {
  await runOwnFile(studio);
  const ranking = await studio.ranking();

  const asked = await visitor();
  await asked.open(await studio.copyLink());
  await expect(asked.page.getByText('This link holds settings for "mine.csv"')).toBeVisible();
  await asked.drop('mine.csv', PENGUINS);
  await expect(asked.page.getByRole('alert')).toContainText('its contents differ');
  await asked.drop('renamed.csv', SOME);
  await asked.settled();
  expect(await asked.ranking()).toEqual(ranking);

  await studio.button('Share').click();
  await studio.page.getByLabel('Put the data in the link').check();
  const given = await visitor();
  await given.open(await studio.copyLink());
  await given.settled();
  expect(await given.ranking()).toEqual(ranking);
});

test('an experiment file carries data, settings and results to another browser', async ({
  studio,
  visitor,
}) => {
  const table = await runOwnFile(studio);
  await studio.button('Download').click();
  const { name, bytes } = await studio.download(studio.button('Experiment file'));
  const other = await visitor();
  await other.open();
  await other.settled();
  await other.drop(name, bytes.subarray(0, 900));
  await expect(other.page.getByRole('alert')).toContainText('cut off or damaged');
  await other.drop(name, bytes);
  await expect.poll(() => scoreTable(other)).toBe(table);
});

test('with full storage the user is told, and the work stays', async ({ studio }) => {
  const { page } = studio;
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', {
    origin: new URL(process.env.LACUNA_URL).origin,
    quotaSize: 1,
  });
  await runOwnFile(studio);
  await expect(page.getByText("This browser's storage is full.")).toBeVisible();
  expect(await studio.ranking()).toHaveLength(4);
  expect((await studio.download(studio.verdict.getByRole('button'))).bytes.length).toBeGreaterThan(
    1000,
  );
});

test('a second tab says so, and neither tab loses its work', async ({ studio }) => {
  const table = await runOwnFile(studio);
  const second = new studio.constructor(await studio.page.context().newPage());
  await second.open(studio.page.url());
  await expect(second.page.getByText('also open in another tab')).toBeVisible();
  await second.settled();
  await second.page.getByLabel('Seed').fill('2');
  await second.run();
  await expect(studio.button('Recent (3)')).toBeVisible();
  await studio.page.reload();
  await expect.poll(() => scoreTable(studio)).toBe(table);
});

test('a crashed worker is named, and the next run works', async ({ studio }) => {
  const { page } = studio;
  await runOwnFile(studio);
  // Each existing worker throws outside its task as soon as it is next asked to impute.
  const crashOnImpute = () =>
    addEventListener('message', ({ data }) => {
      if (data.argumentList?.[0]?.value === 'impute') throw new Error('out of memory');
    });
  for (const worker of page.workers()) await worker.evaluate(crashOnImpute);
  await studio.run();
  await expect(page.getByRole('alert').first()).toContainText('A background worker crashed');
  await expect(page.getByText('49 rows · 8 columns')).toBeVisible();
  await studio.run();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('browser storage of format 1 still opens whole', async ({ studio }) => {
  const { page } = studio;
  await page.addInitScript(
    ({ recent, archive, file }) => {
      const bytes = (text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
      const request = indexedDB.open('lacuna', 1);
      request.onupgradeneeded = () => {
        const create = (...definition) => request.result.createObjectStore(...definition);
        create('recent', { keyPath: 'key' }).put(recent);
        create('archives').put(bytes(archive), recent.key);
        create('files').put(
          { name: recent.name, bytes: bytes(file) },
          recent.experiment.data.fingerprint,
        );
      };
      request.onsuccess = () => request.result.close();
    },
    JSON.parse(readFileSync('tests/fixtures/storage-v1.json', 'utf8')),
  );
  await studio.open();
  await studio.settled();
  await studio.button('Recent (2)').click();
  await studio.button(/^some-penguins/).click();
  const { scores } = JSON.parse(readFileSync('tests/fixtures/experiment-v1.json', 'utf8'));
  for (const { id, rmse } of scores)
    await expect(page.getByRole('row', { name: id })).toContainText(rmse.toFixed(3));
});
