import { onWebGpu } from '../backends.ts';
import { applyNetwork, networkInputs, type ScoreNetwork } from '../score-network.ts';
import * as tf from '../tf.ts';
import { sampleOnCpu } from './cpu.ts';
import type { SamplerJob, SamplerOutput } from './plan.ts';

/** Runs a sampler through a score network on the active engine. */
export async function sample(network: ScoreNetwork, job: SamplerJob): Promise<SamplerOutput> {
  if (onWebGpu()) return (await import('./gpu.ts')).sampleOnGpu(network, job);
  return sampleOnCpu(job, (values, { timeFeatures }) => {
    const rows = { ...job, values, periodic: network.periodic };
    return tf.tidy(() =>
      applyNetwork(
        network,
        networkInputs(rows, () => timeFeatures),
      ).dataSync<'float32'>(),
    );
  });
}
