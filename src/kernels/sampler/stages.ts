// A sampler around any network, as compiled steps.
import { chunked, range } from '../../math/arrays.ts';
import { readStep, runStep } from '../compiled.ts';
import { normalNoise } from '../ops/noise.ts';
import * as tf from '../tf.ts';
import type { SamplerJob, SamplerOutput, Stage } from './plan.ts';

/** The first that divides the stages evenly. More would take longer to compile, and fewer would repeat a network's preparation more often. */
const STAGES_PER_PLAN = [10, 8, 7, 6, 5];

/** Maps the current point, [rows, dimensions], to an output of the same size. */
export type SamplerNetwork = (point: tf.Tensor, stage: Stage) => tf.Tensor;

/** The state, the trial point, and then each slot. */
export type Points = tf.Tensor[];

const PLACES = { state: 0, trial: 1 };

/** One stage's update, as `Stage` describes it. `free` is 1 where a cell moves. */
export function advance(
  points: Points,
  network: SamplerNetwork,
  stage: Stage,
  { free, noise }: { free: tf.Tensor; noise?: tf.Tensor },
): Points {
  const [state] = points;
  const point = points[PLACES[stage.reads]];
  const output = tf.reshape(network(point, stage), state.shape);
  const next = [...points];
  next[2 + stage.slot] = tf.add(output, tf.mul(point, stage.skip));
  const moved = tf.addN([
    tf.mul(state, stage.keep),
    ...stage.mix.flatMap((weight, slot) => (weight === 0 ? [] : tf.mul(next[2 + slot], weight))),
    ...(noise ? [tf.mul(noise, stage.noise)] : []),
  ]);
  next[PLACES[stage.writes]] = tf.add(tf.mul(free, moved), tf.mul(tf.sub(1, free), state));
  return next;
}

/**
 * Runs a sampler, whose state stays on the engine until one read at the end. `prepare` does the work
 * that stages share, and returns the network. It is called again for every few stages.
 */
export async function sampleWith(
  prepare: () => SamplerNetwork,
  job: SamplerJob,
): Promise<SamplerOutput> {
  const { rows, dimensions, stages, seed, tracedRows } = job;
  const shape = [rows, dimensions];
  const runs = chunked(
    range(stages.length),
    STAGES_PER_PLAN.find((count) => stages.length % count === 0) ?? 8,
  );
  // A last stage without noise takes it with a weight of 0, and so needs no plan of its own.
  const isNoisy = stages.some(({ noise }) => noise !== 0);
  const variableOf = (initial: () => tf.Tensor): tf.Variable =>
    tf.tidy(() => tf.variable(initial(), false));
  const kept = range(3 + Math.max(...stages.map(({ slot }) => slot))).map(() =>
    variableOf(() => tf.tensor(job.start, shape)),
  );
  const paths =
    tracedRows > 0
      ? runs.map(({ length }) => variableOf(() => tf.zeros([length * tracedRows, dimensions])))
      : [];

  try {
    runs.forEach((run, r) =>
      runStep(() => {
        const network = prepare();
        const free = tf.tensor(job.free, shape);
        let points: Points = kept;
        const visited = run.map((k) => {
          const noise = isNoisy ? normalNoise(shape, seed, k) : undefined;
          points = tf.tidy(() => advance(points, network, stages[k], { free, noise }));
          return points[PLACES[stages[k].writes]];
        });
        paths[r]?.assign(tf.concat(visited.map((point) => tf.slice(point, 0, tracedRows))));
        kept.forEach((variable, k) => points[k] !== variable && variable.assign(points[k]));
      }),
    );
    const [state, traced = new Float32Array(0)] = await readStep(() => [
      kept[0],
      ...(tracedRows > 0 ? [tf.concat(paths)] : []),
    ]);
    return { state, paths: traced };
  } finally {
    tf.dispose([kept, paths]);
  }
}
