import { LacunaError } from '../common/errors.ts';
import { type OptionValues } from '../common/options.ts';
import { quoted } from '../common/words.ts';
import { optionsFor } from '../models/method.ts';
import { asac } from './asac/entry.ts';
import { CLASSIFIERS } from './classify/entries.ts';
import { imad } from './imad/entry.ts';
import { invase } from './invase/entry.ts';
import { pateGan } from './pate-gan/entry.ts';
import type { LearningTask, TaskChoice } from './task.ts';
import { timeGan } from './timegan/entry.ts';

/** Every task. The first for a goal is its default. */
export const LEARNING_TASKS: readonly LearningTask[] = [
  ...CLASSIFIERS,
  imad,
  invase,
  asac,
  timeGan,
  pateGan,
];

/** By its own id, or by its goal's. */
export function findTask(id: string): LearningTask {
  const task = LEARNING_TASKS.find((each) => each.id === id || each.goal === id);
  if (task) return task;
  throw new LacunaError(
    'bad-option',
    `There is no task ${quoted(id)}. The tasks are ${LEARNING_TASKS.map((each) => each.id).join(', ')}.`,
  );
}

export function taskOptions(task: LearningTask, choice: TaskChoice): OptionValues {
  return optionsFor(task, choice);
}
