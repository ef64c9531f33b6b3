import { beforeAll, expect, test } from 'vitest';
import { activateWasm } from '../../../src/kernels/backends.ts';
import * as tf from '../../../src/kernels/tf.ts';
import { chunked, range } from '../../../src/math/arrays.ts';
import { sum } from '../../../src/math/statistics.ts';
import {
  elapsed,
  interpolationBlock,
  leaveOneOutLoss,
  mRnnNetwork,
} from '../../../src/models/series/m-rnn/network.ts';
import { Windows } from '../../../src/models/series/windows.ts';
import { close, flat, number, optionsOf, withModel } from '../../support/neural.ts';
import { batchOf, changed, noisyLists, seriesOf, shake, withCell } from '../../support/series.ts';

beforeAll(activateWasm);

const lists = noisyLists(3, 5);
const withNetwork = (check) =>
  withModel((parameters) => {
    const network = mRnnNetwork(parameters, 3, optionsOf('m-rnn'));
    shake(parameters);
    check(network);
  });

test('δ is the time since the last observation', () => {
  expect(elapsed([0, 1, 3, 4, 7], [1, 0, 0, 1, 1])).toEqual([0, 1, 3, 4, 3]);
});

test.each([5, NaN])(
  "a cell's estimates do not change when it becomes %d, but its row's and its column's do",
  (value) =>
    withNetwork((network) => {
      const [before, after] = [lists, withCell(lists, 1, 2, value)].map((each) =>
        network(batchOf(each), null),
      );
      expect(changed(flat(before.interpolated), flat(after.interpolated))).toEqual([5, 6, 8, 9]);
      const moved = changed(flat(before.imputed), flat(after.imputed));
      expect([moved.includes(7), moved.includes(2), moved.includes(12)]).toEqual([
        false,
        true,
        true,
      ]);
    }),
);

test('the order of a batch, and padding after a short case, change nothing', () =>
  withNetwork((network) => {
    const windows = new Windows(
      seriesOf(noisyLists(3, 8), {
        cases: [
          { start: 0, length: 5 },
          { start: 5, length: 3 },
        ],
      }),
      5,
    );
    const outputs = (order, from = windows) =>
      chunked(flat(network(from.batch(order.map((k) => windows.at(k))), null).imputed), 15);
    const [long, short] = outputs([0, 1]);
    expect(outputs([1, 0])).toEqual([close(short), close(long)]);
    expect(outputs([1], new Windows(windows.series, 3))[0]).toEqual(
      close(short.filter((_, k) => k % 5 < 3)),
    );
  }));

test('the times matter', () =>
  withNetwork((network) => {
    const [even, uneven] = [range(5), [0, 1, 7, 8, 9]].map((times) =>
      flat(network(batchOf(lists, { times }), null).interpolated),
    );
    expect(uneven).not.toEqual(close(even));
  }));

test("each stream's interpolator has 201 parameters", () =>
  withModel((parameters) => {
    interpolationBlock(parameters, 3, 4);
    expect(sum(parameters.variables.map(({ size }) => size))).toBe(3 * 201);
  }));

test('the loss averages each window over its observed cells', () =>
  withModel(() =>
    expect(number(leaveOneOutLoss(tf.zeros([1, 1, 3]), batchOf([[1, NaN, 3]])))).toBeCloseTo(5),
  ));
