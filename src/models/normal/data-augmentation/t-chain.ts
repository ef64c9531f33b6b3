import type { Matrix } from '../../../math/linear-algebra.ts';
import { Normal } from '../../../math/normal.ts';
import type { Random } from '../../../math/random.ts';
import { drawNormal, momentsOf } from '../../../math/wishart.ts';
import { jeffreysPrior } from '../estimate.ts';
import { Chain } from './chain.ts';

/**
 * Parameter-expanded data augmentation for rows that are t with ν degrees of freedom: row i is
 * N(μ, Σ/w_i) with w_i ~ χ²(ν)/ν. With one column these are the chapter's steps.
 */
export class TChain extends Chain {
  private readonly degrees: number;
  /** In the order of `grouped`. */
  private readonly weights: Float64Array;
  private readonly grouped: Matrix;

  constructor(rows: Matrix, ridge: number, random: Random, degrees: number) {
    super(rows, ridge, random);
    this.degrees = degrees;
    this.weights = new Float64Array(rows.length);
    this.grouped = this.groups.flatMap((group) => group.rows);
  }

  /** w_i ~ χ²(ν + observed cells)/(ν + d_i²), then the gaps given w_i. */
  protected drawMissing(): void {
    const { degrees, random, size } = this;
    let next = 0;
    for (const { missing, rows } of this.groups) {
      const conditional = this.normal.lacking(missing);
      for (const row of rows) {
        const weight =
          random.chiSquare(degrees + size - missing.length) / (degrees + conditional.distance(row));
        conditional.fill(row, random, weight ** -0.5);
        this.weights[next++] = weight;
      }
    }
  }

  /** (μ, Σ*) from the weighted moments; then α = νΣw/χ²(nν) and Σ = Σ* / α. */
  protected drawParameters(): Normal {
    const { degrees, random, size, ridge } = this;
    const moments = momentsOf(this.grouped, size, this.weights);
    const { mean, precision } = drawNormal(jeffreysPrior(size, ridge), moments, random);
    const alpha = (degrees * moments.weight) / random.chiSquare(moments.count * degrees);
    return new Normal(
      mean,
      precision.map((row) => row.map((entry) => alpha * entry)),
    );
  }

  protected logLikelihood(): number {
    let total = 0;
    for (const { missing, rows } of this.groups) {
      const conditional = this.normal.lacking(missing);
      const power = (this.degrees + this.size - missing.length) / 2;
      for (const row of rows)
        total += conditional.logPeak - power * Math.log1p(conditional.distance(row) / this.degrees);
    }
    return total;
  }
}
