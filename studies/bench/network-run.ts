// One whole run of a network. networks.ts bundles this file twice: here, and in a copy of the first release.
import { runLearning } from '../../src/learning/run-learning.ts';
import { applyMask } from '../../src/masks/apply-mask.ts';
import { findMethod } from '../../src/models/registry.ts';
import { runMethod } from '../../src/models/run-method.ts';
import { readCells } from '../../src/table/read/cells.ts';
import { readTable } from '../../src/table/read/read-table.ts';

export interface NetworkRun {
  id: string;
  kind: 'table' | 'series' | 'task';
  csv: string;
  label?: string;
  options: Record<string, number | string>;
  engine: 'wasm' | 'webgpu';
}

/** The seconds from starting the engine to the last fill. */
export async function secondsOf(
  { id, kind, csv, label, options, engine }: NetworkRun,
  signal?: AbortSignal,
): Promise<number> {
  const { table } = readTable(
    await readCells({ name: 'data.csv', bytes: new TextEncoder().encode(csv) }),
  );
  const choice = { id, preset: 'quick', options, label, edition: 1 } as const;
  if (kind === 'task')
    return (await runLearning({ choice, table, seed: 1, engine }, { signal })).seconds;
  const masked = applyMask(table, { id: 'mcar', options: { rate: 0.1 } }, 1, kind === 'series');
  return (
    await runMethod(findMethod(id), choice, masked.table, { draws: 5, seed: 1, engine }, { signal })
  ).seconds;
}

export type StepTraffic = Record<'dispatches' | 'buffers' | 'bindGroups', number>;

const STEPS_WATCHED = 5;

/** What a training step asks of WebGPU. Each step looks at its signal once, so a signal that counts marks them off. */
export async function trafficOf(run: NetworkRun): Promise<StepTraffic> {
  const fresh = (): StepTraffic => ({ dispatches: 0, buffers: 0, bindGroups: 0 });
  const steps: StepTraffic[] = [];
  let step = fresh();
  const count = <Owner>(owner: Owner, method: keyof Owner, name: keyof StepTraffic): void => {
    const original = owner[method] as (...args: unknown[]) => unknown;
    owner[method] = function (this: Owner, ...args: unknown[]) {
      step[name]++;
      return original.apply(this, args);
    } as Owner[keyof Owner];
  };
  count(GPUComputePassEncoder.prototype, 'dispatchWorkgroups', 'dispatches');
  count(GPUDevice.prototype, 'createBindGroup', 'bindGroups');
  // A buffer that is mapped for reading belongs to the check of the loss, not to the step.
  count(GPUDevice.prototype, 'createBuffer', 'buffers');
  const { mapAsync } = GPUBuffer.prototype;
  GPUBuffer.prototype.mapAsync = function (...args) {
    step.buffers = Math.max(0, step.buffers - 1);
    return mapAsync.apply(this, args);
  };
  const throwIfAborted = (): void => {
    if (step.dispatches > 0) steps.push(step);
    step = fresh();
    if (steps.length >= STEPS_WATCHED) throw new Error('Enough');
  };
  await secondsOf(run, { throwIfAborted } as AbortSignal).catch((error: unknown) => {
    if (steps.length < STEPS_WATCHED) throw error;
  });
  // A step that meets a new shape is traced and not replayed, as happens a few times where batches are padded.
  return steps
    .slice(-3)
    .reduce((least, each) => (each.bindGroups <= least.bindGroups ? each : least));
}
