import type { EngineChoice, EngineUsed } from '../common/engine.ts';
import { LacunaError } from '../common/errors.ts';
import { findAdapter } from '../kernels/gpu/adapter.ts';
import { metered } from '../kernels/plan/meter.ts';
import { range, tabulate } from '../math/arrays.ts';
import { Random } from '../math/random.ts';
import type { Method } from '../models/method.ts';
import { METHODS } from '../models/registry.ts';
import { runMethod, type MethodResult, type RunControl } from '../models/run-method.ts';
import { makeColumn, makeTable, type Table } from '../table/table.ts';

export interface WholeRuns {
  engine: EngineUsed;
  steps: number;
  runs: {
    id: string;
    seconds: number;
    /** `arithmetic` is the share of the compiled run that its plans take. */
    onWasm?: { eagerSeconds: number; arithmetic: number };
  }[];
}

const STEPS = { usual: 300, emulated: 5 };

function waves(): Table {
  const random = new Random('whole runs');
  const valueAt = (row: number, j: number): number =>
    random.uniform() < 0.05 ? NaN : Math.sin(row / 5 + j) + 0.1 * random.normal();
  return makeTable(
    range(6).map((j) =>
      makeColumn(
        `wave ${j + 1}`,
        tabulate(200, (row) => valueAt(row, j)),
      ),
    ),
  );
}

/** Times the first network of each family, from nothing to one completed table. */
export async function timeWholeRuns(
  name: EngineUsed['name'],
  { onProgress, signal }: RunControl,
): Promise<WholeRuns> {
  const software = name === 'webgpu' && (await findAdapter()) === 'software';
  const steps = software ? STEPS.emulated : STEPS.usual;
  const table = waves();
  const methods = METHODS.filter(({ usesEngine }) => usesEngine).filter(
    ({ family }, k, all) => all.findIndex((other) => other.family === family) === k,
  );
  const runOn = async (
    engine: EngineChoice,
    method: Method,
    options = { steps },
  ): Promise<MethodResult> => {
    const result = await runMethod(
      method,
      { id: method.id, preset: 'quick', options },
      table,
      { draws: 1, seed: 1, engine },
      { signal },
    );
    if (result.engine?.name !== name)
      throw new LacunaError('unavailable', result.notices.join(' '));
    return result;
  };
  // Loading the engine is not timed.
  await runOn(name, methods[0], { steps: 1 });
  const runs: WholeRuns['runs'] = [];
  for (const method of methods) {
    let seconds = 0;
    const { replayMs } = await metered(async () => ({ seconds } = await runOn(name, method)));
    const eager = name === 'wasm' ? await runOn('eager', method) : undefined;
    runs.push({
      id: method.id,
      seconds,
      onWasm: eager && { eagerSeconds: eager.seconds, arithmetic: replayMs / 1000 / seconds },
    });
    onProgress?.(runs.length / methods.length);
  }
  return { engine: { name, software }, steps, runs };
}
