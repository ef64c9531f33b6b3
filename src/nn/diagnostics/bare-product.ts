import { runStep, withPlans } from '../../kernels/compiled.ts';
import { metered } from '../../kernels/plan/meter.ts';
import * as tf from '../../kernels/tf.ts';
import { Random } from '../../math/random.ts';
import { withParameters } from '../parameters.ts';

const SIZE = 128;

/** The GFLOP/s of our matrix product on WASM, with nothing else to do. */
export function bareProductRate(): Promise<number> {
  return withParameters(new Random('bare product'), (parameters) =>
    withPlans(async () => {
      const [a, b, c] = [0, 1, 2].map(() =>
        parameters.variable([SIZE, SIZE], (random) => random.normal()),
      );
      const repeat = async (times: number): Promise<void> => {
        for (let time = 0; time < times; time++) runStep(() => c.assign(tf.matMul(a, b)));
      };
      await repeat(200);
      const { flops, replayMs } = await metered(() => repeat(1500));
      return flops / replayMs / 1e6;
    }),
  );
}
