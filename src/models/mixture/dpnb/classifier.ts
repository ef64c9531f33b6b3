import { softmax } from '../../../math/statistics.ts';
import { MixtureView, type Component } from '../components.ts';

export interface FittedClass {
  /** The class's code in the label column. */
  code: number;
  rowCount: number;
  /** Its mixture at each stored sweep. */
  sweeps: Component[][];
}

/** Every class's stored clusters as one mixture, with weights n_k·w_h/M. */
export class Classifier {
  readonly components: (Component & { code: number })[];

  constructor(classes: FittedClass[]) {
    this.components = classes.flatMap(({ code, rowCount, sweeps }) =>
      sweeps.flat().map(({ logWeight, normal }) => ({
        code,
        normal,
        logWeight: logWeight + Math.log(rowCount / sweeps.length),
      })),
    );
  }

  /** Rows are never filled in first: their gaps are integrated out. */
  view(missing: number[]): MixtureView {
    return new MixtureView(this.components, missing);
  }

  /** P(class | observed cells), by code (Eqs. 7–8). */
  probabilities(view: MixtureView, row: Float64Array, classCount: number): Float64Array {
    const probabilities = new Float64Array(classCount);
    softmax(view.logJoint(row)).forEach((p, g) => (probabilities[this.components[g].code] += p));
    return probabilities;
  }
}
