import { releaseProxy, type Remote } from 'comlink';
import { runTask, type TaskInput, type TaskName } from '../experiment/tasks.ts';
import { handOver } from './transfer.ts';

const PROGRESS_INTERVAL_MS = 100;

/** What a worker exposes. It has no way to stop: the pool ends the whole worker instead. */
export async function host(
  name: TaskName,
  input: TaskInput<TaskName>,
  report: (share: number) => void,
): Promise<unknown> {
  let lastReport = -Infinity;
  const onProgress = (share: number): void => {
    if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
    lastReport = performance.now();
    report(share);
  };
  try {
    onProgress(0);
    return handOver(await runTask(name, input, { onProgress }));
  } finally {
    (report as unknown as Remote<typeof report>)[releaseProxy]();
  }
}
