// Continuous time: a convolution with piecewise linear filters in, and a kernel smoother out.
import { sparseProduct, type SparseMap } from '../../../kernels/ops/sparse.ts';
import * as tf from '../../../kernels/tf.ts';
import { range } from '../../../math/arrays.ts';
import { denseLayer } from '../../../nn/layers.ts';
import { convolution, fixedMixer } from '../../../nn/sequences.ts';
import { indexCount, mapOver, type Form, type Index } from './cases.ts';
import type { FrameOptions } from './options.ts';

export interface Filters {
  channels: number;
  /** Where each filter's window starts. */
  starts: number[];
  /** h */
  reach: number;
  knots: number;
  /** Each channel's sum is divided by its count of observations, and multiplied by this. */
  gain: number;
}

/**
 * Carries each value to the knots on either side of it, in every window that holds it. The
 * convolution is then one dense layer on [cases, positions, channels·knots]. No time is binned.
 */
export function knotSums(
  cases: Index[][],
  { channels, starts, reach, knots, gain }: Filters,
): SparseMap {
  const counts = cases.map((own) =>
    own.reduce((tally, { channel }) => (tally[channel]++, tally), new Int32Array(channels)),
  );
  const spacing = starts[1] - starts[0] || 1;
  return mapOver(
    cases,
    cases.length * starts.length * channels * knots,
    (add, { channel, time }, k, b) => {
      for (
        let r = Math.max(0, Math.floor((time - reach - starts[0]) / spacing));
        r < starts.length && starts[r] <= time;
        r++
      ) {
        // §4.2: (w ⋆ f)(r) = Σ_i w(t_i − r)·x_i, over t_i − r in [0, h]
        const place = ((time - starts[r]) / reach) * (knots - 1);
        if (place > knots - 1) continue;
        const below = Math.min(knots - 2, Math.floor(place));
        const first = ((b * starts.length + r) * channels + channel) * knots + below;
        const weight = gain / counts[b][channel];
        add(k, first, weight * (1 - (place - below)));
        add(k, first + 1, weight * (place - below));
      }
    },
  );
}

/** Eq. 7: f(t) = Σ K_j·v_j / Σ K_j, for v laid out as [cases, references, channels]. */
export function smoothing(
  cases: Index[][],
  channels: number,
  references: number,
  bandwidth: number,
): SparseMap {
  return mapOver(cases, indexCount(cases), (add, { channel, time }, k, b) => {
    const first = Math.max(0, Math.ceil((time - bandwidth) * (references - 1)));
    const last = Math.min(references - 1, Math.floor((time + bandwidth) * (references - 1)));
    // §4.1, Epanechnikov's kernel: K_j ∝ max(0, 1 − ((u_j − t)/β)²)
    const kernel = (j: number): number =>
      Math.max(0, 1 - ((j / (references - 1) - time) / bandwidth) ** 2);
    let total = 0;
    for (let j = first; j <= last; j++) total += kernel(j);
    for (let j = first; j <= last; j++)
      add((b * references + j) * channels + channel, k, kernel(j) / total);
  });
}

/** `usualCount` is how many observations a channel has in a typical case. */
export function continuousForm(channels: number, usualCount: number, options: FrameOptions): Form {
  const { positions, knots, width, maskChannels } = options;
  const references = 4 * Math.ceil(options.references / 4);
  const reach = 2 / positions;
  // Each filter is centred on its position. The gain keeps its sums near 1, however dense the data.
  const filters = {
    channels,
    reach,
    knots,
    starts: range(positions).map((r) => r / (positions - 1) - reach / 2),
    gain: Math.min(usualCount, positions),
  };
  return {
    reader(parameters, size, layerOf = denseLayer) {
      const [ofValues, ofMask] = range(2).map(
        (k) => (k === 0 || maskChannels) && layerOf(parameters, channels * knots, width),
      );
      const half = Math.ceil(positions / 2);
      const layers = [
        convolution(
          parameters,
          { steps: positions, inputs: width, units: 2 * width, width: 4, stride: 2 },
          'silu',
          layerOf,
        ),
        convolution(
          parameters,
          { steps: half, inputs: 2 * width, units: 2 * width, width: 4, stride: 2 },
          'silu',
          layerOf,
        ),
      ];
      const top = [
        layerOf(parameters, Math.ceil(half / 2) * 2 * width, 4 * width, 'silu'),
        layerOf(parameters, 4 * width, size),
      ];
      return (cases, values) => {
        const map = knotSums(cases, filters);
        // §4.2: CONV_k(r) = b_k + Σ_c Σ_i w_ck(t_ci − r)·x_ci, [cases, positions, width]
        const convolved = [ofValues, ofMask].flatMap((layer, k) =>
          layer
            ? [
                layer(
                  tf.reshape(sparseProduct(map, k === 0 ? values : tf.ones(values.shape)), [
                    cases.length,
                    positions,
                    -1,
                  ]),
                ),
              ]
            : [],
        );
        // [cases, ⌈positions/4⌉, 2·width]
        const features = layers.reduce(
          (x, layer) => layer(x),
          convolved.reduce((a, b) => tf.add(a, b)),
        );
        return top.reduce((x, layer) => layer(x), tf.reshape(features, [cases.length, -1]));
      };
    },
    decoder(parameters, latent) {
      const coarse = references / 4;
      const first = denseLayer(parameters, latent, 4 * width, 'silu');
      const second = denseLayer(parameters, 4 * width, coarse * width, 'silu');
      const stages = [coarse, 2 * coarse].map((steps, k) => ({
        // Repeats each step, and sets each beside its neighbours, in one product.
        upsample: fixedMixer(
          parameters,
          { from: steps, to: 2 * steps, count: 3 },
          (source, target, tap) => Number(source === (target + tap - 1) >> 1),
        ),
        layer: denseLayer(
          parameters,
          3 * width,
          k === 0 ? width : channels,
          k === 0 ? 'silu' : 'linear',
        ),
      }));
      // Eq. 7: v = CNN(z), [codes, references·channels]
      return (z) =>
        tf.reshape(
          stages.reduce(
            (x, { upsample, layer }) => layer(upsample(x)),
            tf.reshape(second(first(z)), [-1, coarse, width]),
          ),
          [z.shape[0], -1],
        );
    },
    sampling: (cases) =>
      smoothing(cases, channels, references, (references < 128 ? 2 : 3) / references),
  };
}
