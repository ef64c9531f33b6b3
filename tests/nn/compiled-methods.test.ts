// Compiled against eager. e2e/agreement.spec.ts compares WebGPU with WASM in the same way.
import { expect, test } from 'vitest';
import { LEARNING_TASKS } from '../../src/learning/registry.ts';
import { METHODS } from '../../src/models/registry.ts';
import { distanceBetween, methodOn, taskOn } from '../support/engines.ts';
import { tinyTask } from '../support/learning.ts';
import { tinyOptions } from '../support/tiny.ts';

/** The defaults, and then every switch and choice set to its last other value, since those take other paths. */
function variantsOf({ id, options }) {
  const others = Object.entries(options).flatMap(([name, spec]) => {
    // Without its diffusion, DDGANI has no network.
    if (name === 'diffusion') return [];
    const values = spec.kind === 'switch' ? [true, false] : (spec.choices ?? []);
    return values
      .filter((value) => value !== spec.default)
      .slice(-1)
      .map((value) => ({ [name]: value }));
  });
  return [{}, Object.assign({}, ...others)].map((change) => [id, change]);
}

async function expectAgreement(run) {
  const compiled = await run('wasm');
  const eager = await run('eager');
  expect([compiled.ran, eager.ran]).toEqual(['wasm', 'eager']);
  expect(distanceBetween(eager, compiled)).toBeLessThan(1e-3);
}

const neural = ({ usesEngine }) => usesEngine;

test.each(METHODS.filter(neural).flatMap(variantsOf))(
  '%s %j has the losses and fills of eager execution',
  (id, change) => {
    const options = { ...tinyOptions(METHODS.find((method) => method.id === id)), ...change };
    return expectAgreement((engine) =>
      methodOn(engine, id, options, { illustrate: true, label: true }),
    );
  },
);

test.each(LEARNING_TASKS.filter(neural).flatMap(variantsOf))(
  'the task %s %j has the losses and results of eager execution',
  (id, change) => expectAgreement((engine) => taskOn(engine, id, { ...tinyTask(id), ...change })),
);
