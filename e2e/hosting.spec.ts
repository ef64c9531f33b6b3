import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sirv from 'sirv';
import { expect, quickLink, test } from './studio.ts';

/** A plain file server with the built studio in a folder of a folder. */
async function hosted() {
  const root = mkdtempSync(join(tmpdir(), 'lacuna-site-'));
  const folder = join(root, 'course', 'week 3');
  cpSync('dist/studio', folder, { recursive: true });
  const server = createServer(sirv(root, { dev: true }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const stop = () => server.close().closeAllConnections();
  return {
    origin,
    folder,
    address: `${origin}/course/week%203/`,
    stop,
    remove: () => rmSync(root, { recursive: true }),
  };
}

test('under a sub-path it loads little at first, takes an update when asked, and works offline', async ({
  visitor,
}) => {
  const site = await hosted();
  try {
    const studio = await visitor({ serviceWorkers: 'allow' }, { allowed: site.origin });
    const { page } = studio;
    const loaded = [];
    page.on('request', (request) => loaded.push(request.url()));
    await studio.open(site.address + quickLink());
    await studio.settled();
    expect(
      loaded.filter((url) => /tfjs|dense-|gain-/.test(url) || !url.startsWith(site.address)),
    ).toEqual([]);
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    const rewrite = (name, change) =>
      writeFileSync(join(site.folder, name), change(readFileSync(join(site.folder, name), 'utf8')));
    rewrite('index.html', (text) => text.replace('an imputation studio', 'the next version'));
    rewrite('sw.js', (text) => text.replace(/(index\.html",revision:")/, '$1next'));
    await page.reload();
    await expect(page).toHaveTitle(/an imputation studio/);
    await studio.button('Reload').click();
    await expect(page).toHaveTitle(/the next version/);

    site.stop();
    await page.context().setOffline(true);
    await page.reload();
    await studio.open(
      site.address +
        quickLink({
          data: { kind: 'example', id: 'iris' },
          methods: [{ id: 'gain', options: { steps: 3 } }],
          engine: 'wasm',
        }),
    );
    await expect(
      page
        .getByRole('img', { name: /as filled by gain/ })
        .locator('.point')
        .first(),
    ).toBeAttached();
    await page.getByRole('link', { name: 'Methods' }).click();
    await expect(page.getByRole('searchbox')).toBeVisible();
  } finally {
    site.stop();
    site.remove();
  }
});
