import { onWebGpu } from '../backends.ts';
import { dispatch, groupsFor } from '../gpu/dispatch.ts';
import type * as tf from '../tf.ts';
import { traced } from '../trace/recorder.ts';
import { simd } from '../wasm/module.ts';
import backwardSource from '../wgsl/layer-norm-backward.wgsl?raw';
import forwardSource from '../wgsl/layer-norm-forward.wgsl?raw';
import { allocate, customOp, lastSize } from './custom-op.ts';

const FORWARD = { name: 'layer-norm-forward', sources: [forwardSource] };
const BACKWARD = { name: 'layer-norm-backward', sources: [backwardSource] };
const EPSILON = 1e-5;

/** Gives the last axis mean 0 and variance 1. */
export const normalise = traced((x: tf.Tensor): tf.Tensor => {
  const size = lastSize(x);
  const rows = x.size / size;
  const launch = { integers: [rows, size], workgroups: groupsFor(rows) };
  return customOp(
    { x },
    () => {
      const y = allocate(x.shape);
      const scales = allocate([rows]);
      if (onWebGpu()) dispatch(FORWARD, { ...launch, buffers: [x, y, scales], reals: [EPSILON] });
      else simd('layerNormForward', x, y, scales, rows, size, EPSILON);
      return { outputs: [y], saved: [y, scales] };
    },
    ([dy], [y, scales]) => ({
      x: () => {
        const dx = allocate(y.shape);
        if (onWebGpu()) dispatch(BACKWARD, { ...launch, buffers: [y, scales, dy, dx] });
        else simd('layerNormBackward', y, scales, dy, dx, rows, size);
        return dx;
      },
    }),
  )[0];
});
