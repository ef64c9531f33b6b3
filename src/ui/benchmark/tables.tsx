import type { ReactNode } from 'react';
import { describeEngine } from '../../common/engine.ts';
import { formatScore } from '../../common/format.ts';
import { counted, percent } from '../../common/words.ts';
import type { WholeRuns } from '../../jobs/whole-runs.ts';
import type { Timing } from '../../nn/diagnostics/benchmark.ts';
import type { KernelCheck } from '../../nn/diagnostics/check.ts';
import { Headings } from '../controls/Headings.tsx';

const TOLERANCE = 1e-4;

const EMULATED = (
  <p className="hint">
    This adapter is emulated by the processor. Its times say nothing about real GPUs.
  </p>
);

export function RunTable({ engine, steps, runs }: WholeRuns): ReactNode {
  const onWasm = engine.name === 'wasm';
  return (
    <div className="scrolls">
      <table className="figures" aria-label={`Whole runs on ${describeEngine(engine)}`}>
        <Headings
          names={[
            describeEngine(engine),
            'Compiled',
            ...(onWasm ? ['Eager', 'Faster by', 'Arithmetic'] : []),
          ]}
        />
        <tbody>
          {runs.map(({ id, seconds, onWasm: more }) => (
            <tr key={id}>
              <th scope="row">{id}</th>
              <td>{seconds.toFixed(2)} s</td>
              {more && (
                <>
                  <td>{more.eagerSeconds.toFixed(2)} s</td>
                  <td className="best">{(more.eagerSeconds / seconds).toFixed(1)}×</td>
                  <td>{percent(more.arithmetic)}</td>
                </>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">
        Each trained for {counted(steps, 'step')}.{' '}
        {onWasm && 'Arithmetic is the share of a compiled run that is spent in its plans.'}
      </p>
      {engine.software && EMULATED}
    </div>
  );
}

export function TimingTable({ timings }: { timings: Timing[] }): ReactNode {
  const [{ engine, software, traffic: hasTraffic }] = timings;
  const title = describeEngine({ name: engine, software });
  return (
    <div className="scrolls">
      <table className="figures" aria-label={`Speed on ${title}`}>
        <Headings
          names={[
            title,
            'Ours',
            'Stock',
            'Faster by',
            ...(hasTraffic ? ['Dispatches', 'New bind groups'] : []),
          ]}
        />
        <tbody>
          {timings.map(({ name, about, oursMs, stockMs, traffic }) => (
            <tr key={name}>
              <th scope="row">
                {name}
                <p className="hint">{about}</p>
              </th>
              <td>{formatScore(oursMs, 2)} ms</td>
              <td>{formatScore(stockMs, 2)} ms</td>
              <td className="best">{(stockMs / oursMs).toFixed(1)}×</td>
              {traffic && (
                <>
                  <td>
                    {traffic.ours.dispatches} against {traffic.stock.dispatches}
                  </td>
                  <td>
                    {traffic.ours.bindGroups} against {traffic.stock.bindGroups}
                  </td>
                </>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {software && EMULATED}
    </div>
  );
}

export function CheckTable({
  check: { engine, kernels, leaks },
}: {
  check: KernelCheck;
}): ReactNode {
  return (
    <div className="scrolls" role="group" aria-label={`Accuracy on ${describeEngine(engine)}`}>
      <table className="figures">
        <Headings names={[describeEngine(engine), 'Error', 'Gradient error', 'Within 1e-4']} />
        <tbody>
          {kernels.map(({ kernel, value, gradient }) => (
            <tr key={kernel}>
              <th scope="row">{kernel}</th>
              <td>{value.toExponential(1)}</td>
              <td>{gradient?.toExponential(1) ?? '–'}</td>
              <td>
                {Math.max(value, gradient ?? 0) < TOLERANCE ? (
                  'yes'
                ) : (
                  <strong className="problem">no</strong>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="hint">
        A hundred runs and a hundred stops left {counted(leaks.tensors, 'tensor')} and{' '}
        {counted(leaks.buffers, 'buffer')} behind.
      </p>
    </div>
  );
}
