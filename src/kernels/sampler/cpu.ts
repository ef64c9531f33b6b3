import { counterNormal } from '../noise.ts';
import { SLOTS, type SamplerJob, type SamplerOutput, type Stage } from './plan.ts';

export type Network = (values: Float32Array, stage: Stage) => Float32Array | Promise<Float32Array>;

/** The CPU form of sampler-step.wgsl, around any network. */
export async function sampleOnCpu(job: SamplerJob, network: Network): Promise<SamplerOutput> {
  const points = { state: job.start.slice(), trial: job.start.slice() };
  const slots = Array.from({ length: SLOTS }, () => new Float32Array(job.start.length));
  const tracedCells = job.tracedRows * job.dimensions;
  const paths = new Float32Array(job.stages.length * tracedCells);

  for (const [index, stage] of job.stages.entries()) {
    const [input, written] = [points[stage.reads], points[stage.writes]];
    const output = await network(input, stage);
    for (let cell = 0; cell < input.length; cell++) {
      if (!job.free[cell]) continue;
      slots[stage.slot][cell] = output[cell] + stage.skip * input[cell];
      let next = stage.keep * points.state[cell];
      for (let slot = 0; slot < stage.mix.length; slot++)
        next += stage.mix[slot] * slots[slot][cell];
      if (stage.noise !== 0) next += stage.noise * counterNormal(job.seed, index, cell);
      written[cell] = next;
    }
    paths.set(written.subarray(0, tracedCells), index * tracedCells);
  }
  return { state: points.state, paths };
}
