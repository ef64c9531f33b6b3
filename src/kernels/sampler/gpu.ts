import { allocate, dispatch, submit, withValidation } from '../gpu/dispatch.ts';
import type { ScoreNetwork } from '../score-network.ts';
import * as tf from '../tf.ts';
import functions from '../wgsl/functions.wgsl?raw';
import step from '../wgsl/sampler-step.wgsl?raw';
import network from '../wgsl/score-network-sampler.wgsl?raw';
import { packStages, SLOTS, type SamplerJob, type SamplerOutput } from './plan.ts';

const KERNEL = { name: 'score-network-sampler', source: functions + step + network };
const ROWS_PER_WORKGROUP = 8;
/** Multiply-adds in one submission: a few milliseconds' work for a weak GPU. */
const WORK_PER_SUBMISSION = 2e9;

/** Runs every stage on the device, where the state stays until the single read-back. */
export async function sampleOnGpu(
  { layers, periodic }: ScoreNetwork,
  job: SamplerJob,
): Promise<SamplerOutput> {
  const { rows, dimensions, stages } = job;
  const cells = rows * dimensions;
  const tracedCells = job.tracedRows * dimensions;
  const initial = new Float32Array(cells + stages.length * tracedCells);
  initial.set(job.start);

  const result = await withValidation(async () => {
    const state = tf.tidy(() => {
      const parts = layers.flatMap(({ weights, bias }) => [tf.reshape(weights, [-1]), bias]);
      const weights = tf.concat(parts);
      const buffers = [
        tf.tensor1d(initial),
        allocate([1 + SLOTS, cells]),
        tf.tensor1d(job.free),
        tf.tensor1d(packStages(stages)),
        // A binding cannot be empty.
        tf.tensor1d(job.context.length > 0 ? job.context : [0]),
        weights,
      ];
      const sizes = [job.context.length / rows, stages[0].timeFeatures.length, layers.length - 1];
      const batch = Math.ceil(WORK_PER_SUBMISSION / (rows * weights.size));
      for (let first = 0; first < stages.length; first += batch) {
        const end = Math.min(first + batch, stages.length);
        dispatch(KERNEL, {
          buffers,
          integers: [
            rows,
            dimensions,
            periodic,
            ...sizes,
            cells,
            tracedCells,
            job.seed,
            first,
            end,
          ],
          constants: { WIDTH: layers[0].bias.size },
          workgroups: [Math.ceil(rows / ROWS_PER_WORKGROUP)],
        });
        submit();
      }
      return buffers[0];
    });
    return state.data<'float32'>().finally(() => state.dispose());
  });
  return { state: result.slice(0, cells), paths: result.slice(cells) };
}
