import type { RunControl } from '../models/run-method.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

export interface TaskControl extends RunControl {
  /** Among waiting tasks, lower numbers start first. */
  priority?: number;
}

/** Runs a task somewhere: in a worker pool, or with `runTask` on the calling thread. */
export type Executor = <Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  control?: TaskControl,
) => Promise<TaskOutput<Name>>;
