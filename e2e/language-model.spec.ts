import { unzipSync } from 'fflate';
import { chatServer } from '../tests/support/chat-server.ts';
import { expect, quickLink, test } from './studio.ts';

const KEY = 'sk-do-not-keep';
const link = (seed = 1) =>
  quickLink({ methods: ['llm-forest'], seed, data: { kind: 'spiral', points: 40, noise: 0.05 } });

/** Opens the studio on llm-forest, and points it at the server. */
async function connected(visitor, server) {
  const studio = await visitor({}, { allowed: new URL(server.base).origin });
  const { page } = studio;
  await studio.open(link());
  await studio.settled();
  await expect(page.getByRole('table', { name: 'Ranking' })).toContainText(
    'llm-forest (model-free)',
  );
  await page.getByText('Language models').click();
  await page.getByLabel('Endpoint').fill(server.base);
  await page.getByLabel('Model', { exact: true }).fill('mock');
  await page.getByLabel('Key').fill(KEY);
  return studio;
}

test('nothing is sent without consent, Stop keeps the answers, and the key stays in memory', async ({
  visitor,
}) => {
  let hangs = true;
  // The page cannot read this Retry-After, since the server does not expose it.
  const server = await chatServer((_, number) =>
    number === 1
      ? { status: 429, headers: { 'Retry-After': '3600' } }
      : hangs && number > 7
        ? 'hang'
        : undefined,
  );
  const studio = await connected(visitor, server);
  const { page } = studio;
  const dialog = page.getByRole('dialog');

  await studio.open(link(2));
  await expect(page.getByLabel('Seed')).toHaveValue('2');
  await studio.settled();
  await expect(dialog).toBeHidden();
  await studio.button('Run').click();
  await expect(dialog).toContainText(
    new RegExp(
      `\\d+ requests would go to ${server.base}/chat/completions.*The row to complete`,
      's',
    ),
  );
  await studio.button('Cancel').click();
  await studio.settled();
  expect([server.requests, server.preflights]).toEqual([[], []]);

  await studio.button('Run').click();
  await studio.button(/^Send \d+ requests/).click();
  await expect.poll(() => server.requests.length).toBe(9);
  await studio.button('Stop').click();
  await expect(
    page.getByText(/answered \d+ of \d+ requests\. [1-9]\d* of \d+ cells had no valid answer/),
  ).toBeVisible();

  hangs = false;
  await studio.button('Run').click();
  await expect(studio.button(/^Use the \d+ answers so far/)).toBeVisible();
  await studio.button(/^Send \d+ requests/).click();
  await studio.settled();
  await expect(page.getByText(/answered (\d+) of \1 requests/)).toBeVisible();
  await expect(page.getByRole('table', { name: 'Ranking' })).toContainText('llm-forest (mock)');
  expect(server.requests.at(-1).headers.authorization).toBe(`Bearer ${KEY}`);
  const sent = server.requests.length;
  await studio.tab('Inside a method');
  await expect(page.getByText('Each tree asked mock.')).toBeVisible();

  await studio
    .button(/^Download/)
    .first()
    .click();
  const { bytes } = await studio.download(studio.button(/^Experiment/));
  const stored = await page.evaluate(() =>
    JSON.stringify([{ ...localStorage }, { ...sessionStorage }, history.state, document.cookie]),
  );
  const kept = [
    stored,
    ...Object.values(unzipSync(bytes)).map((entry) => Buffer.from(entry).toString()),
  ].join();
  expect([kept.includes(KEY), kept.includes(server.base), server.requests.length]).toEqual([
    false,
    false,
    sent,
  ]);
  await page.reload();
  await page.getByText('Language models').click();
  await expect(page.getByLabel('Key')).toHaveValue('');
  server.close();
});

test('a refused origin is explained, and every cell falls back', async ({ visitor }) => {
  const server = await chatServer(undefined, { cors: false });
  const studio = await connected(visitor, server);
  await studio.button('Run').click();
  await studio.button(/^Send \d+ requests/).click();
  await expect(
    studio.page.getByText(/refuses requests from this page.*OLLAMA_ORIGINS/),
  ).toBeVisible();
  await expect(studio.page.getByText(/ (\d+) of \1 cells had no valid answer/)).toBeVisible();
  expect([server.requests.length, server.preflights.length > 0]).toEqual([0, true]);
  server.close();
});
