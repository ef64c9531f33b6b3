import { gather, range } from '../../../math/arrays.ts';
import { extent, mean, scaleOf, standardised } from '../../../math/statistics.ts';
import { hasLevels } from '../../../table/table.ts';
import { medianOfThree, mixtureWeights, tighteningShare, type Errors } from './mixture.ts';
import { predictNumbers } from './prediction.ts';
import { samplersOf } from './samplers.ts';
import type { Step } from './step.ts';

const JUDGED_ROWS = 300;
/** A column with no more distinct values than this gets only values that it has. */
const FEW_VALUES = 10;
/** A fill may pass the observed range by this share of it, unless values pile up at that end. */
const OVERSHOOT = 1;

function skewness(values: Float64Array): number {
  return Math.abs(mean(standardised(values).map((z) => z * z * z)));
}

function limitsOf(seen: Float64Array): [number, number] {
  const [low, high] = extent(seen);
  const room = (end: number): number =>
    seen.indexOf(end) === seen.lastIndexOf(end) ? OVERSHOOT * (high - low) : 0;
  return [Math.max(low - room(low), low >= 0 ? low / 2 : -Infinity), high + room(high)];
}

export function drawNumbers(step: Step): Float64Array {
  const { problem, known, rounds, random } = step;
  const { values, observed, gaps, column } = problem.target;
  const seen = gather(values, observed);
  const [low, high] = limitsOf(seen);
  const isLogged = low > 0 && skewness(seen.map(Math.log)) < skewness(seen) - 0.3;
  const scale = scaleOf(isLogged ? seen.map(Math.log) : seen);
  const y = standardised(isLogged ? values.map(Math.log) : values, scale);

  const prediction = predictNumbers(step, y);
  const samplers = samplersOf(
    step,
    y,
    prediction,
    hasLevels(column) || new Set(seen).size <= FEW_VALUES,
  );
  const everyRound = range(rounds);
  const errors = samplers.map(() => [] as Errors);
  for (const row of random.sample(known, JUDGED_ROWS)) {
    samplers.forEach((draw, s) =>
      errors[s].push(everyRound.map((round) => draw(row, round, 0, 1) - y[row])),
    );
  }
  const weights = mixtureWeights(errors);
  const tightening = tighteningShare(
    errors[0].map((_, cell) =>
      everyRound.map((round) => errors[random.weighted(weights)][cell][round]),
    ),
  );

  const { shifts, noiseShare } = prediction.linear;
  return Float64Array.from(gaps, (row, gap) => {
    const first = random.below(rounds);
    const draw = (k: number): number =>
      samplers[random.weighted(weights)](
        row,
        (first + k) % rounds,
        shifts[gap],
        Math.sqrt(noiseShare),
      );
    const drawn =
      scale.centre +
      scale.spread *
        (random.uniform() < tightening ? medianOfThree(draw(0), draw(1), draw(2)) : draw(0));
    const value = isLogged ? Math.exp(drawn) : drawn;
    return hasLevels(column) ? Math.round(value) : Math.max(low, Math.min(high, value));
  });
}
