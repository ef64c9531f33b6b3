import { argmax, gather, range } from '../../../math/arrays.ts';
import { dot } from '../../../math/linear-algebra.ts';
import { sum, tally } from '../../../math/statistics.ts';
import { ridge } from './ridge.ts';
import { growFolded, type Step } from './step.ts';

/** The commonest classes each get a linear score. */
const SCORED_CLASSES = 5;
const POWERS = [0.75, 1, 1.25, 1.5, 2, 3, 4];
/** Four times as many trees vote on a gap as on a known row, so its votes are less noisy and bear a higher power. */
const SURER_OF_GAPS = 1.35;
const JUDGED_ROWS = 600;

/** Chances in proportion to a power of the votes. */
function sharpened(votes: Float32Array, power: number): Float64Array {
  const chances = Float64Array.from(votes, (vote) => vote && vote ** power);
  const total = sum(chances);
  return chances.map((chance) => chance / total);
}

/**
 * A forest votes, with linear scores of the classes among its features. Its votes are too even, so
 * they are raised to the power with the best cross-validated Brier score, which is a class's CRPS.
 */
export function drawClasses(step: Step): Float64Array {
  const { problem, known, random } = step;
  const { values, gaps, column } = problem.target;
  const classes = column.levels.length;
  const terms = problem.predictors.flatMap((each) => each.terms);
  const counts = tally(gather(values, known), classes);
  const scored = range(classes)
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, classes === 2 ? 1 : SCORED_CLASSES);
  const scores = scored.map((code) => {
    const { predictions, blur, shifts } = ridge(
      terms,
      values.map((value) => Number(value === code)),
      step,
    );
    gaps.forEach((row, gap) => (predictions[row] += shifts[gap]));
    return predictions.map((score, row) => score + blur[row]);
  });
  const copies = Math.ceil(terms.length / (4 * scores.length));
  const features = [...terms.map((term) => term.values), ...range(copies).flatMap(() => scores)];

  const judged = random.sample(known, JUDGED_ROWS);
  const votes = new Map([...judged, ...gaps].map((row) => [row, new Float32Array(classes)]));
  growFolded(
    // Classes need larger leaves than numbers do, for their shares to mean anything.
    { ...step, neighbours: 2 * step.neighbours },
    () => ({ features, target: values, isClasses: true }),
    ({ rows, start, end, queries, queryStart, queryEnd }) => {
      for (let q = queryStart; q < queryEnd; q++) {
        const own = votes.get(queries[q]);
        for (let i = start; own && i < end; i++) own[values[rows[i]]] += 1 / (end - start);
      }
    },
  );
  const chancesOf = (row: number, power: number): Float64Array =>
    sharpened(votes.get(row) as Float32Array, power);
  const fit = (power: number): number =>
    sum(
      judged.map((row) => {
        const chances = chancesOf(row, power);
        return 2 * chances[values[row]] - dot(chances, chances);
      }),
    );
  const power = SURER_OF_GAPS * POWERS[argmax(POWERS.map(fit))];
  return Float64Array.from(gaps, (row) => random.weighted(chancesOf(row, power)));
}
