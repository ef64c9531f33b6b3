import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SPIRAL_EXPERIMENT } from '../../src/experiment/experiment.ts';
import { decodeLink, encodeLink, linkWithData } from '../../src/formats/link.ts';
import { bytesOf, exampleText, textOf } from '../support/tables.ts';

const link = encodeLink(SPIRAL_EXPERIMENT);

test('links of format 1 still open whole', () => {
  for (const saved of JSON.parse(readFileSync('tests/fixtures/links-v1.json', 'utf8'))) {
    const { experiment, file } = decodeLink(`https://example.org/lacuna/${saved.link}`);
    // A network is marked, so that it keeps the preset that it had.
    const methods = saved.experiment.methods.map((choice) =>
      choice.id === 'diffusion' ? { ...choice, edition: 1 } : choice,
    );
    expect([experiment, file ? textOf(file.bytes) : undefined]).toEqual([
      { ...saved.experiment, methods },
      saved.data,
    ]);
  }
});

test('data goes in a link only if it fits', () => {
  expect(linkWithData(SPIRAL_EXPERIMENT, bytesOf(exampleText('penguins')))).toMatch(/^#.{2000,}/);
  expect(linkWithData(SPIRAL_EXPERIMENT, bytesOf(exampleText('credit')))).toBeNull();
});

test('a link that is cut off anywhere says so', () => {
  for (let length = '#/studio/v'.length; length < link.length; length++) {
    expect(() => decodeLink(link.slice(0, length))).toThrow('cut off or damaged');
  }
});

test('a newer format says so', () => {
  expect(() => decodeLink(link.replace('/v2/', '/v3/'))).toThrow('newer Lacuna');
});

test('a link that inflates past the limit is refused', () => {
  const bomb = encodeLink({
    ...SPIRAL_EXPERIMENT,
    reading: { gapTokens: [' '.repeat(6 * 2 ** 20)] },
  });
  expect(() => decodeLink(bomb)).toThrow('more than the limit');
});

test.each([
  [{ methods: [{ id: 'magic', preset: 'quick', options: {} }] }, 'There is no method "magic"'],
  [
    { methods: [{ id: 'mice-cart', preset: 'quick', options: { sweeps: 1e9 } }] },
    'sweeps must be a whole number from 1 to 200',
  ],
  [
    { methods: [{ id: 'mean', preset: 'quick', options: { toString: 1 } }] },
    'mean has no option "toString"',
  ],
  [{ data: { kind: 'example', id: '../secret' } }, 'There is no example'],
  [{ data: { kind: 'spiral', points: 1e9, noise: 0 } }, 'points must be'],
  [{ mask: { id: 'mcar', options: { rate: 2 } } }, 'rate must be'],
  [{ draws: 0 }, 'draws must be'],
  [{ engine: 'steam' }, 'not valid at "engine"'],
])('a link with %j is refused', (change, message) => {
  expect(() => decodeLink(encodeLink({ ...SPIRAL_EXPERIMENT, ...change }))).toThrow(message);
});
