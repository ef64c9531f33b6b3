import { counted, quoted } from '../../../common/words.ts';
import type { Random } from '../../../math/random.ts';
import type { ColumnProblem } from '../../shared/column-problem.ts';
import { drawCategories } from '../../shared/discriminant.ts';
import { LinearModel } from '../../shared/linear-model.ts';
import { chainedEquations } from '../chained-equations.ts';
import { matchDonors } from './match-donors.ts';

/**
 * Predictive mean matching, of type 1:
 *
 * 1. Predict the observed rows with the least-squares estimate β̂.
 * 2. Predict the gaps with a draw of β from its posterior.
 * 3. For each gap, copy one of the `donors` observed rows whose predictions are closest.
 */
function drawByMatching(
  problem: ColumnProblem,
  { donors }: { sweeps: number; donors: number },
  random: Random,
): Float64Array {
  const { column, observed } = problem.target;
  // Three or more unordered categories have no mean to match on.
  if (column.type === 'categorical' && column.levels.length > 2) {
    return drawCategories(problem, random);
  }
  if (observed.length < donors) {
    const available = counted(observed.length, 'donor');
    problem.notice(`${quoted(column.name)} offers only ${available}, not ${donors}.`);
  }
  const model = new LinearModel(problem);
  const wanted = model.predictGaps(model.drawParameters(random));
  const matches = matchDonors(model.fitted, wanted, donors, random);
  return Float64Array.from(matches, (donor) => model.response[donor]);
}

export const imputePmm = chainedEquations(drawByMatching);
