import { onWebGpu } from '../backends.ts';
import { dispatch, WORK_PER_SUBMISSION } from '../gpu/dispatch.ts';
import { allocate, demand } from '../ops/custom-op.ts';
import { applyNetwork, MAX_WIDTH, networkInputs, type ScoreNetwork } from '../score-network.ts';
import * as tf from '../tf.ts';
import stepSource from '../wgsl/sampler-step.wgsl?raw';
import networkSource from '../wgsl/score-network-sampler.wgsl?raw';
import { packStages, type SamplerJob, type SamplerOutput } from './plan.ts';
import { sampleWith } from './stages.ts';

const WHOLE_NETWORK = { name: 'score-network-sampler', sources: [stepSource, networkSource] };
const ROWS_PER_WORKGROUP = 8;

/** `context` has further inputs for each row, which stay the same while it is sampled. */
type NetworkJob = SamplerJob & { context: Float32Array };

async function inOneKernel(
  { layers, periodic }: ScoreNetwork,
  job: NetworkJob,
): Promise<SamplerOutput> {
  const { rows, dimensions, start, stages, context } = job;
  const initial = new Float32Array(start.length + stages.length * job.tracedRows * dimensions);
  initial.set(start);
  const state = tf.tensor1d(initial);
  try {
    tf.tidy(() => {
      const slots = 1 + Math.max(...stages.map(({ slot }) => slot));
      const weights = tf.concat(
        layers.flatMap((layer) => [tf.reshape(layer.weights, [-1]), layer.bias]),
      );
      const buffers = [
        state,
        allocate([1 + slots, start.length]),
        tf.tensor1d(job.free),
        tf.tensor1d(packStages(stages)),
        // A binding cannot be empty.
        tf.tensor1d(context.length > 0 ? context : [0]),
        weights,
      ];
      const sizes = [
        rows,
        dimensions,
        periodic,
        context.length / rows,
        stages[0].timeFeatures.length,
        layers.length - 1,
      ];
      const counters = [rows * dimensions, job.tracedRows * dimensions, job.seed];
      const batch = Math.ceil(WORK_PER_SUBMISSION / (rows * weights.size));
      for (let first = 0; first < stages.length; first += batch) {
        dispatch(WHOLE_NETWORK, {
          buffers,
          integers: [...sizes, ...counters, first, Math.min(first + batch, stages.length)],
          constants: { WIDTH: layers[0].bias.size },
          workgroups: Math.ceil(rows / ROWS_PER_WORKGROUP),
          isLong: true,
        });
      }
    });
    const result = await state.data<'float32'>();
    return { state: result.slice(0, start.length), paths: result.slice(start.length) };
  } finally {
    state.dispose();
  }
}

/** Runs a sampler through a score network. On WebGPU, network and steps are a single kernel. */
export function sample(network: ScoreNetwork, job: NetworkJob): Promise<SamplerOutput> {
  const { layers, periodic } = network;
  const width = layers[0].bias.size;
  demand(
    width <= MAX_WIDTH && layers.slice(0, -1).every(({ bias }) => bias.size === width),
    `hidden layers must share one width, of at most ${MAX_WIDTH}`,
  );
  if (onWebGpu()) return inOneKernel(network, job);
  return sampleWith(() => {
    const { rows } = job;
    const context = tf.tensor(job.context, [rows, job.context.length / rows]);
    return (point, { timeFeatures }) => {
      const times = timeFeatures.length > 0 ? [tf.tile(tf.tensor([timeFeatures]), [rows, 1])] : [];
      return applyNetwork(network, networkInputs(point, periodic, [context, ...times]));
    };
  }, job);
}
