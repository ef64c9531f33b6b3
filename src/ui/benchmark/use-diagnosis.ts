import { useEffect, useRef, useState } from 'react';
import type { EngineUsed } from '../../common/engine.ts';
import { isAbort, messageOf } from '../../common/errors.ts';
import type { JobOutput } from '../../jobs/jobs.ts';
import { findAdapter } from '../../kernels/gpu/adapter.ts';
import { inspector } from '../state/pools.ts';

type Name = 'checkKernels' | 'benchmarkKernels' | 'timeWholeRuns';

export interface Diagnosis<Result> {
  /** One for each engine that has finished. */
  results: Result[];
  /** Null while nothing runs. */
  progress: number | null;
  problem: string | null;
  start: () => void;
  stop: () => void;
}

/** Runs a task in a worker on WASM, and then on WebGPU if this browser has an adapter. */
export function useDiagnosis<Task extends Name>(task: Task): Diagnosis<JobOutput<Task>> {
  const [results, setResults] = useState<JobOutput<Task>[]>([]);
  const [progress, setProgress] = useState<number | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const stopper = useRef<AbortController>(null);
  useEffect(() => () => stopper.current?.abort(), []);

  const run = async (): Promise<void> => {
    const { signal } = (stopper.current = new AbortController());
    setResults([]);
    setProblem(null);
    setProgress(0);
    const engines: EngineUsed['name'][] =
      (await findAdapter()) === 'none' ? ['wasm'] : ['wasm', 'webgpu'];
    try {
      for (const [k, engine] of engines.entries()) {
        const onProgress = (share: number): void => setProgress((k + share) / engines.length);
        const result = await inspector.execute<Name>(task, engine, { signal, onProgress });
        setResults((earlier) => [...earlier, result as JobOutput<Task>]);
      }
    } catch (error) {
      if (!isAbort(error)) setProblem(messageOf(error));
    }
    setProgress(null);
  };
  return {
    results,
    progress,
    problem,
    start: () => void run(),
    stop: () => stopper.current?.abort(),
  };
}
