// Experiments of version 1 keep the step counts that their networks had.
import { expect, test } from 'vitest';
import {
  choiceOf,
  parseExperiment,
  SPIRAL_EXPERIMENT,
  withEditions,
} from '../../src/experiment/experiment.ts';
import { decodeLink, encodeLink } from '../../src/formats/link.ts';
import { findTask, LEARNING_TASKS, taskOptions } from '../../src/learning/registry.ts';
import { optionsFor } from '../../src/models/method.ts';
import { findMethod, METHODS } from '../../src/models/registry.ts';
import RELEASED from '../fixtures/network-presets-v1.json';

const opened = (version, change) => parseExperiment({ ...SPIRAL_EXPERIMENT, version, ...change });
const settingsOf = (choice) => optionsFor(findMethod(choice.id), choice);
const cases = (entries) =>
  entries
    .filter(({ usesEngine }) => usesEngine)
    .flatMap(({ id }) => ['quick', 'paper'].map((preset) => [id, preset]));

test.each(cases(METHODS))('%s keeps its %s preset', (id, preset) => {
  const { methods } = opened(1, { methods: [{ id, preset, options: {} }] });
  expect(settingsOf(methods[0])).toMatchObject(RELEASED.methods[id][preset]);
});

test.each(cases(LEARNING_TASKS))('the task %s keeps its %s preset', (id, preset) => {
  const { task } = opened(1, { task: { id, preset, options: {} } });
  expect(taskOptions(findTask(id), task)).toMatchObject(RELEASED.tasks[id][preset]);
});

test('a new experiment trains for longer, and so does a network that is added to an old one, through its link too', () => {
  const stepsIn = ({ methods }) => methods.map((choice) => settingsOf(choice).steps);
  const old = opened(1, { methods: [choiceOf('midas')] });
  const grown = withEditions({ ...old, methods: [...old.methods, choiceOf('u-vae')] }, 2);
  expect(stepsIn(decodeLink(encodeLink(grown)).experiment)).toEqual([3000, 5000]);
  expect(stepsIn(opened(2, { methods: [choiceOf('midas')] }))).toEqual([8000]);
});
