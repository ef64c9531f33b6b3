import { LacunaError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import { mean } from '../../math/statistics.ts';
import { onEngine } from '../../models/neural/session.ts';
import { pictureOf } from '../../models/picture.ts';
import { withoutKeys } from '../preparing.ts';
import { rounded } from '../results.ts';
import type { Learner } from '../task.ts';
import { affordableGamma, DataDependentAccount, flipChance, spentEpsilon } from './accountant.ts';
import type { PateGanOptions } from './options.ts';
import type { PrivacyPart, PrivacyPicture } from './picture.ts';
import { PublicCoding } from './public-coding.ts';
import { STUDENT_STEPS, trainPublicSide, type Oracle } from './public-side.ts';
import { SecretRandom } from './secret-random.ts';
import { dealShards, Teachers } from './teachers.ts';

const TEACHER_STEPS = 5;
const MOST_COORDINATES = 300;

/** The sharpness of the votes, and the rounds after which one more would pass the budget. */
export function planBudget({
  epsilon,
  delta,
  rounds: wanted,
  gamma: given,
  batch,
}: PateGanOptions): { gamma: number; rounds: number } {
  const perRound = STUDENT_STEPS * batch;
  const gamma = given || affordableGamma(wanted * perRound, epsilon, delta);
  const rounds =
    gamma > 0
      ? Math.min(
          wanted,
          Math.floor((affordableGamma(perRound, epsilon, delta) / gamma) ** 2 + 1e-10),
        )
      : 0;
  if (rounds < 1)
    throw new LacunaError(
      'bad-option',
      `A budget of ε = ${epsilon} does not pay for one round. Raise ε or δ${given ? ', or lower γ' : ''}.`,
    );
  return { gamma, rounds };
}

/**
 * PATE-GAN (Jordon, Yoon and van der Schaar, 2019):
 *
 * 1. Each teacher learns to tell its own shard of the rows from generated ones.
 * 2. Their noisy votes label generated rows, and each label is charged to the budget.
 * 3. A student learns from those labels, and the generator from the student.
 *
 * Equation and section numbers are those of chapter 7 of Yoon's thesis (2020).
 */
export const releaseTable: Learner<PateGanOptions> = async ({ table: given }, options, context) => {
  const table = withoutKeys(given);
  const coding = new PublicCoding(table, options.bounds);
  if (coding.size > MOST_COORDINATES)
    throw new LacunaError(
      'unsuitable-data',
      `Its columns and categories come to ${coding.size} inputs, and the limit is ${MOST_COORDINATES}.`,
    );
  const { gamma, rounds } = planBudget(options);
  const secret = new SecretRandom();
  const teachers = new Teachers(
    table,
    coding,
    dealShards(table.rowCount, options.teachers, secret),
    options.products,
    secret,
  );
  const account = new DataDependentAccount(gamma);
  const privacy: PrivacyPicture = {
    teachers: options.teachers,
    budget: options.epsilon,
    flipChance: flipChance(gamma, options.teachers),
    rounds: [],
  };
  let queries = 0;

  const oracle: Oracle = async (generate, asked) => {
    // Algorithm 5: n_T steps of the teachers, then r_j = PATE(û_j), then the accountant
    for (let step = 0; step < TEACHER_STEPS; step++) teachers.learn(await generate());
    const votes = asked.map((row) => teachers.realVotes(row));
    const labels = votes.map((own) => teachers.noisyLabel(own, gamma, secret));
    for (const own of votes) account.add(Math.abs(2 * own - options.teachers));
    queries += asked.length;
    privacy.rounds.push({
      epsilon: spentEpsilon(queries, gamma, options.delta),
      privateEpsilon: account.epsilon(options.delta),
      privateRealShare: mean(votes) / options.teachers,
      noisyRealShare: mean(labels),
    });
    return labels;
  };
  // Always on WASM: timing the engines, or starting again after a fault, would ask the teachers more than was planned.
  return onEngine(
    { ...context, engine: context.engine === 'eager' ? 'eager' : 'wasm' },
    async (fit) => {
      const rows = await trainPublicSide(fit, coding, rounds, oracle, options, context.random);
      const epsilon = spentEpsilon(queries, gamma, options.delta);
      return {
        rows: rows.map((row) => coding.decode(row)),
        headline: `It made ${counted(rows.length, 'row')} under ε = ${Number(epsilon.toPrecision(3))} and δ = ${options.delta}.`,
        summary: [
          {
            'ε spent': rounded(epsilon),
            δ: options.delta,
            'noisy votes': queries,
            'unanimous votes flipped': rounded(privacy.flipChance),
          },
        ],
        picture: pictureOf<PrivacyPart>('privacy', privacy),
      };
    },
  );
};
