// These tests need a WebGPU adapter. Without one they fail.
import { decodeLink } from '../src/formats/link.ts';
import { expect, quickLink, test } from './studio.ts';

const tinyDiffusion = (sampler) => ({
  id: 'diffusion',
  options: { sampler, steps: 5, width: 16, batch: 32, samplerSteps: 4 },
});

async function savedNumbers(studio) {
  const { bytes } = await studio.download(studio.verdict.getByRole('button'));
  return bytes.toString().trim().split(/[,\n]/).slice(2).map(Number);
}

test('every kernel matches its float64 reference on both engines, and nothing leaks', async ({
  studio,
}) => {
  test.slow();
  const { page } = studio;
  await studio.open();
  await studio.settled();
  const ranking = await studio.ranking();
  await studio.button(/^Engine/).click();
  await studio.button('Measure this machine').click();
  await studio.button('Check the kernels').click();
  await expect(page.getByRole('group', { name: /Accuracy on WebGPU/ })).toBeVisible({
    timeout: 300_000,
  });
  await studio.button('Copy the result').click();
  await expect(page.getByText('Copied.')).toBeVisible();

  const { checks } = JSON.parse(await page.evaluate(() => navigator.clipboard.readText()));
  expect(checks.map(({ engine }) => engine.name)).toEqual(['wasm', 'webgpu']);
  // JSON turns NaN into null. Each error under half of 1e-4 puts the engines within 1e-4 of each other.
  const isSmall = (error) => typeof error === 'number' && error < 5e-5;
  for (const { kernels, leaks } of checks) {
    expect(kernels.filter(({ value }) => isSmall(value))).toHaveLength(20);
    expect(kernels.filter(({ gradient }) => isSmall(gradient))).toHaveLength(10);
    expect(leaks).toEqual({ tensors: 0, buffers: 0 });
  }
  await studio.button('Back to the studio').click();
  await expect.poll(() => studio.ranking()).toEqual(ranking);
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

/** Runs diffusion with WebGPU altered by `tamper` in every worker. */
async function runTampered(studio, engine, tamper) {
  await studio.open();
  await studio.settled();
  for (const worker of studio.page.workers()) await worker.evaluate(tamper);
  await studio.open(quickLink({ methods: [tinyDiffusion('heun')], engine }));
  await expect(studio.page.locator('.panel').last()).toContainText('diffusion');
  await studio.settled();
}

test('an adapter that claims to be hardware is measured, and the choice travels in the link', async ({
  studio,
}) => {
  await runTampered(studio, 'auto', () => {
    Object.defineProperty(GPUAdapterInfo.prototype, 'isFallbackAdapter', { get: () => false });
    // A GPU that answers slowly, whatever it really is.
    const { mapAsync } = GPUBuffer.prototype;
    GPUBuffer.prototype.mapAsync = async function (...args) {
      self.wasMeasured = true;
      await new Promise((resolve) => setTimeout(resolve, 300));
      return mapAsync.apply(this, args);
    };
  });
  expect(
    await Promise.all(studio.page.workers().map((worker) => worker.evaluate('self.wasMeasured'))),
  ).toContain(true);
  await expect(studio.button('Engine: WASM')).toBeVisible();
  expect(decodeLink(await studio.copyLink()).experiment.methods[0].engine).toBe('wasm');
});

test('the measurement chooses WebGPU where WASM is slower', async ({ studio }) => {
  await runTampered(studio, 'auto', () => {
    Object.defineProperty(GPUAdapterInfo.prototype, 'isFallbackAdapter', { get: () => false });
    // A clock that races until the GPU is first used makes the WASM trial seem slow.
    let time = 0;
    let pace = 1000;
    performance.now = () => (time += pace);
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (work) {
      pace = 40;
      submit.call(this, work);
    };
  });
  await expect(studio.button('Engine: WebGPU')).toBeVisible();
});

for (const [reason, tamper] of Object.entries({
  'the device was lost': () => {
    const { createCommandEncoder } = GPUDevice.prototype;
    let calls = 0;
    GPUDevice.prototype.createCommandEncoder = function (descriptor) {
      if (++calls === 6) this.destroy();
      return createCommandEncoder.call(this, descriptor);
    };
  },
  "a step needs more memory than the adapter's limit": () => {
    Object.defineProperty(GPUSupportedLimits.prototype, 'maxStorageBufferBindingSize', {
      get: () => 2048,
    });
  },
})) {
  test(`when ${reason}, the work moves to WASM with a notice`, async ({ studio, visitor }) => {
    await runTampered(studio, 'webgpu', tamper);
    await expect(
      studio.page.getByText(`WebGPU failed, because ${reason}. This ran on WASM instead.`),
    ).toBeVisible();
    const plain = await visitor();
    await plain.open(quickLink({ methods: [tinyDiffusion('heun')], engine: 'wasm' }));
    await plain.settled();
    expect(await savedNumbers(studio)).toEqual(await savedNumbers(plain));
  });
}
