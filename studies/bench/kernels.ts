import { LacunaError } from '../../src/common/errors.ts';
import type { Timing } from '../../src/nn/diagnostics/benchmark.ts';
import { withStudio } from '../shared/browser.ts';
import type { Row, Study } from '../shared/suite.ts';

/** How many times faster than the stock ops each should be. */
const TARGETS: Record<Timing['engine'], Record<string, number>> = {
  webgpu: { 'attention-forward': 8, 'attention-train': 4, sampler: 4, 'score-train': 2 },
  wasm: { 'attention-train': 2, sampler: 1, 'score-train': 4 },
};

function rowOf({ name, engine, oursMs, stockMs, software, traffic }: Timing): Row {
  const target = TARGETS[engine][name] ?? null;
  const row = { name, engine, oursMs, stockMs, faster: stockMs / oursMs, target };
  const fastEnough = target === null ? null : row.faster >= target;
  if (!traffic) return { ...row, met: fastEnough };
  const { ours, stock } = traffic;
  const lean =
    name !== 'sampler' || (10 * ours.dispatches <= stock.dispatches && ours.readBacks === 1);
  return {
    ...row,
    met: fastEnough && lean,
    software,
    oursDispatches: ours.dispatches,
    stockDispatches: stock.dispatches,
    oursBindGroups: ours.bindGroups,
    stockBindGroups: stock.bindGroups,
    readBacks: ours.readBacks,
  };
}

export const kernels: Study = {
  id: 'kernels',
  about:
    "Our kernels beside stock TensorFlow.js ops, on the studio's benchmark page. Times from a software adapter say nothing about real GPUs.",
  run: () =>
    withStudio(async (browser, address) => {
      const page = await browser.newPage();
      await page.goto(`${address}#/benchmark`);
      await page.getByRole('button', { name: 'Run the benchmark' }).click();
      const finished = page.locator(
        '[aria-label="Speed"][aria-busy="false"]:has(table, [role="alert"])',
      );
      await finished.waitFor({ timeout: 900_000 });
      const [problem] = await page.getByRole('alert').allInnerTexts();
      if (problem) throw new LacunaError('unavailable', problem);
      const { timings } = JSON.parse(await page.getByLabel('Result').inputValue()) as {
        timings: Timing[];
      };
      if (!timings.some(({ engine }) => engine === 'webgpu'))
        throw new LacunaError('unavailable', 'The browser has no WebGPU adapter.');
      return timings.map(rowOf);
    }, true),
};
