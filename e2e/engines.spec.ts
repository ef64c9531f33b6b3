// These tests need a WebGPU adapter. Without one they fail.
import { expect, quickLink, test } from './studio.ts';

const tinyDiffusion = (sampler) => ({
  id: 'diffusion',
  options: { sampler, steps: 5, width: 16, batch: 32, samplerSteps: 4 },
});

async function savedNumbers(studio) {
  const { bytes } = await studio.download(studio.verdict.getByRole('button'));
  return bytes.toString().trim().split(/[,\n]/).slice(2).map(Number);
}

test('the WGSL kernels match their CPU forms to 1e-4', async ({ studio }) => {
  await studio.open();
  await studio.settled();
  await studio.button(/^Engine/).click();
  await studio.button('Check the GPU kernels').click();
  const report = studio.page.getByRole('table', { name: 'Kernel check' });
  await expect(report).toContainText('on WebGPU');
  const differences = (await report.locator('td:first-of-type').allInnerTexts()).map(Number);
  expect(differences.length).toBeGreaterThanOrEqual(4);
  expect(Math.max(...differences)).toBeLessThan(1e-4);
  // Two engines round differently, so all zeros would mean that one was compared with itself.
  expect(Math.max(...differences)).toBeGreaterThan(0);
});

test('diffusion runs on either engine, says which, and the two agree', async ({ studio }) => {
  const { page } = studio;
  await studio.open(quickLink({ methods: [tinyDiffusion('sde')], engine: 'wasm' }));
  await studio.settled();
  await expect(page.locator('.panel').last()).toContainText('on WASM');
  const onWasm = await savedNumbers(studio);

  await studio.button('Engine: WASM').click();
  await page.getByLabel('WebGPU').check();
  await page.keyboard.press('Escape');
  await studio.run();
  await expect(page.locator('.panel').last()).toContainText('on WebGPU');
  const onGpu = await savedNumbers(studio);
  expect(onGpu).toHaveLength(240);
  expect(Math.max(...onGpu.map((value, i) => Math.abs(value - onWasm[i])))).toBeLessThan(2e-3);
});

test('the automatic choice never takes a software adapter', async ({ studio }) => {
  await studio.open(quickLink({ methods: [tinyDiffusion('heun')] }));
  await studio.settled();
  await expect(studio.button(/^Engine/)).toHaveText(/^Engine: (WASM|WebGPU)$/);
});
