import { listed, quoted } from '../../common/words.ts';
import { gather, range } from '../../math/arrays.ts';
import { Cholesky, dot } from '../../math/linear-algebra.ts';
import { isConstant, scaleOf, standardised, tally } from '../../math/statistics.ts';
import type { ColumnProblem, WorkingColumn } from './column-problem.ts';

/** Rarer categories share the reference level, which bounds the size of the model. */
const MAX_INDICATORS = 30;
/** A term is set aside when the earlier terms explain all but this share of it. */
const COLLINEAR = 1e-8;

/** One column of the design matrix, standardised by the rows in which the target is observed. */
interface Term {
  source: WorkingColumn;
  observed: Float64Array;
  gaps: Float64Array;
}

/** The predictors of a linear model, centred, so that the intercept needs no column. */
export interface Design {
  /** The terms at the rows where the target is observed, and at its gaps. */
  observed: Float64Array[];
  gaps: Float64Array[];
  /** The Cholesky factor of XᵀX over the observed rows. */
  gram: Cholesky;
}

/** A number is one term. A nominal column is an indicator for each category but the commonest. */
function encode(source: WorkingColumn, { target, notice }: ColumnProblem): Term[] {
  const { column, values } = source;
  const raw = { observed: gather(values, target.observed), gaps: gather(values, target.gaps) };
  let parts = [raw];
  if (column.type === 'categorical') {
    const counts = tally(raw.observed, column.levels.length);
    const present = range(counts.length).filter((level) => counts[level] > 0);
    present.sort((a, b) => counts[b] - counts[a]);
    if (present.length > MAX_INDICATORS + 1) {
      const name = quoted(column.name);
      notice(`As a predictor, ${name} tells apart only ${MAX_INDICATORS} frequent categories.`);
    }
    parts = present.slice(1, MAX_INDICATORS + 1).map((level) => ({
      observed: raw.observed.map((code) => Number(code === level)),
      gaps: raw.gaps.map((code) => Number(code === level)),
    }));
  }
  return parts
    .filter(({ observed }) => !isConstant(observed))
    .map(({ observed, gaps }) => {
      const scale = scaleOf(observed);
      return { source, observed: standardised(observed, scale), gaps: standardised(gaps, scale) };
    });
}

/** When rows are too few for every term, those most correlated with the target go first. */
function byRelevance(terms: Term[], { values, observed }: WorkingColumn): Term[] {
  const target = standardised(gather(values, observed));
  const relevance = (term: Term): number => Math.fround(1 + Math.abs(dot(term.observed, target)));
  return terms.toSorted((a, b) => relevance(b) - relevance(a));
}

/** Builds a design that can always be solved, and names the predictors that it sets aside. */
export function buildDesign(problem: ColumnProblem): Design {
  const { target, predictors, notice } = problem;
  // The intercept takes one degree of freedom, and the residual variance needs at least one.
  const room = Math.max(0, target.observed.length - 2);
  const terms = predictors.flatMap((predictor) => encode(predictor, problem));
  const gram = new Cholesky();
  const kept: Term[] = [];
  for (const term of terms.length > room ? byRelevance(terms, target) : terms) {
    if (kept.length === room) break;
    const products = kept.map(({ observed }) => dot(observed, term.observed));
    if (gram.extend(products, dot(term.observed, term.observed), COLLINEAR)) kept.push(term);
  }

  const unused = predictors.filter((predictor) => !kept.some(({ source }) => source === predictor));
  if (unused.length > 0) {
    const names = listed(unused.map(({ column }) => quoted(column.name)));
    notice(
      kept.length === room
        ? `Set aside as predictors of ${quoted(target.column.name)}, which has too few values for more: ${names}.`
        : `Set aside as predictors where constant or determined by the others: ${names}.`,
    );
  }
  return { observed: kept.map((term) => term.observed), gaps: kept.map((term) => term.gaps), gram };
}
