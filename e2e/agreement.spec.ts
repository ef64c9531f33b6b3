// These tests need a WebGPU adapter. Without one they fail.
import { build } from 'vite';
import { simdKernels } from '../scripts/simd-plugin.js';
import { LEARNING_TASKS } from '../src/learning/registry.ts';
import { METHODS } from '../src/models/registry.ts';
import { tinyTask } from '../tests/support/learning.ts';
import { EXPECTED, tiny, TRAINED } from './networks.ts';
import { expect, test } from './studio.ts';

let bundling;

/** A blank page with both-engines.ts in it. */
async function pageWithEngines({ page }) {
  const [{ output }] = await (bundling ??= build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [simdKernels()],
    build: {
      write: false,
      minify: false,
      lib: { entry: 'e2e/both-engines.ts', formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false } },
    },
  }));
  await page.route('**/engines.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: output[0].code }),
  );
  await page.route('**/blank', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto(new URL('blank', process.env.LACUNA_URL).href);
  await page.evaluate("import('./engines.js')");
  return (name, ...args) =>
    page.evaluate(([call, given]) => globalThis.engines[call](...given), [name, args]);
}

function expectAgreement(id, { ran, apart, kernels }, expected = TRAINED) {
  expect.soft(ran, id).toEqual(['wasm', 'webgpu']);
  expect.soft(kernels, id).toEqual(expect.arrayContaining(expected));
  expect.soft(apart, id).toBeLessThan(2e-3);
}

test('every neural method trains on WebGPU through our kernels, to the losses and fills of WASM', async ({
  studio,
}) => {
  test.setTimeout(480_000);
  const call = await pageWithEngines(studio);
  for (const { id, options } of METHODS.filter(({ usesEngine }) => usesEngine)) {
    const found = await call(
      'method',
      id,
      tiny(id, options.form ? { form: 'series' } : {}).options,
    );
    expectAgreement(id, found, EXPECTED[id]?.[1]);
  }
});

test('so does every neural task', async ({ studio }) => {
  test.setTimeout(480_000);
  const call = await pageWithEngines(studio);
  for (const { id } of LEARNING_TASKS.filter(({ usesEngine }) => usesEngine))
    expectAgreement(id, await call('task', id, tinyTask(id)));
});

test('random chains of ops have the values and gradients of eager execution', async ({
  studio,
}) => {
  test.setTimeout(240_000);
  const call = await pageWithEngines(studio);
  expect(await call('wrongChains', 25)).toEqual([]);
});

test('casts, long sums and shared weights are right on WebGPU, and a fault ends training at once', async ({
  studio,
}) => {
  const call = await pageWithEngines(studio);
  expect(await call('stockOps')).toEqual({ castsAgree: true, total: 1770, moved: 0.5, kept: 1 });
  expect(await call('stepsAfterFault')).toEqual({
    steps: 1,
    message: expect.stringContaining('it refused an operation'),
  });
});

test('replayed steps share a submission and make no buffer or bind group, and no ending leaves one', async ({
  studio,
}) => {
  const { traffic, endings, left } = await (await pageWithEngines(studio))('replays');
  expect(traffic).toMatchObject({
    buffers: 0,
    bindGroups: 0,
    readBacks: 0,
    submissions: 0,
    held: true,
  });
  expect(traffic.dispatches / 40).toBeLessThan(8);
  expect(traffic.dispatches).toBeGreaterThan(40);
  expect([endings, left]).toEqual([['done', 'LacunaError', 'AbortError'], 0]);
});
