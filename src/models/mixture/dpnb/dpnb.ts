import { quoted } from '../../../common/words.ts';
import { argmax, range } from '../../../math/arrays.ts';
import { addScaled, type Matrix } from '../../../math/linear-algebra.ts';
import { groupRows } from '../../../math/normal.ts';
import type { Random } from '../../../math/random.ts';
import { softmax, sum } from '../../../math/statistics.ts';
import { gapRows, type Fills } from '../../../table/table.ts';
import type { Imputer } from '../../imputer.ts';
import type { Cluster, Picture } from '../../picture.ts';
import { Coordinates } from '../../shared/coordinates.ts';
import { findLabel } from '../../shared/label.ts';
import { Classifier, type FittedClass } from './classifier.ts';
import type { DpnbOptions } from './options.ts';
import { SliceSampler } from './slice-sampler.ts';

const STORED_SWEEPS = 35;
const DRAWS_PER_RUN = 5;

/**
 * Fills rows that have no label, and returns a class for each. With `random`, a row takes one
 * cluster of one class and a draw from it; without, the mix of all their conditional means.
 */
function fillUnlabelled(
  rows: Matrix,
  classifier: Classifier,
  classCount: number,
  random?: Random,
): Float64Array {
  const codes = new Map<Float64Array, number>();
  for (const group of groupRows(rows)) {
    const view = classifier.view(group.missing);
    for (const row of group.rows) {
      if (random) {
        const chosen = random.logWeighted(view.logJoint(row));
        view.conditionals[chosen].fill(row, random);
        codes.set(row, classifier.components[chosen].code);
        continue;
      }
      codes.set(row, argmax(classifier.probabilities(view, row, classCount)));
      const mixed = new Float64Array(row.length);
      softmax(view.logJoint(row)).forEach((share, g) => {
        view.conditionals[g].fill(row);
        addScaled(mixed, share, row);
      });
      row.set(mixed);
    }
  }
  return Float64Array.from(rows, (row) => codes.get(row) ?? NaN);
}

/**
 * 1. Split the rows by class, and run a slice sampler on each class.
 * 2. A draw is the state of every class at one sweep. The point fill is the mean, over the kept
 *    sweeps, of each row's conditional mean.
 * 3. Rows without a label are classified from their observed cells, and filled from their class.
 */
export const imputeDpnb: Imputer<DpnbOptions> = (table, options, context) => {
  const { burnIn, kept } = options;
  const label = findLabel(table, context.notice);
  if (label) context.notice(`Uses the label ${quoted(label.name)} to impute within each class.`);
  const columns = table.columns.filter((column) => column !== label);
  const coordinates = new Coordinates({ ...table, columns });
  const codeOf = label?.values ?? new Float64Array(table.rowCount);
  const unlabelled = label ? [...gapRows(label)] : [];

  const state = coordinates.copyRows();
  const classes = [...new Set(codeOf)].filter(Number.isFinite).map((code) => {
    const members = range(table.rowCount).filter((row) => codeOf[row] === code);
    const random = context.random.fork('class', code);
    const rows = members.map((row) => state[row]);
    const fitted: FittedClass = { code, rowCount: rows.length, sweeps: [] };
    return { ...fitted, members, sampler: new SliceSampler(rows, options.concentration, random) };
  });

  const drawing = options.fills === 'draws';
  const spacing = Math.ceil(kept / DRAWS_PER_RUN);
  const thinning = Math.ceil(kept / STORED_SWEEPS);
  const total = burnIn + Math.max(kept, drawing ? spacing * context.draws : 0);
  const states: Matrix[] = [];
  const clusterCounts: number[] = [];
  for (let sweep = 1; sweep <= total; sweep++) {
    const after = sweep - burnIn;
    for (const { sampler, sweeps } of classes) {
      sampler.sweep(!drawing && after > 0);
      if (after > 0 && after <= kept && after % thinning === 0) sweeps.push(sampler.components);
    }
    if (drawing && after > 0 && after % spacing === 0) states.push(state.map((row) => row.slice()));
    clusterCounts.push(sum(classes.map(({ sampler }) => sampler.components.length)));
    context.progress(sweep / total);
  }

  const classifier = new Classifier(classes);
  const finish = (rows: Matrix, draw: number): Fills => {
    const random = context.random.fork('draw', draw);
    const waiting = unlabelled.map((row) => rows[row]);
    const classCount = label?.levels.length ?? 1;
    const codes = fillUnlabelled(waiting, classifier, classCount, drawing ? random : undefined);
    const fills = coordinates.fills(rows, random);
    return table.columns.map((column) => fills[columns.indexOf(column)] ?? codes);
  };
  const pointFills = (): Fills => {
    for (const { members, sampler } of classes)
      members.forEach((row, i) => (state[row] = sampler.totals[i].map((each) => each / kept)));
    return finish(state, 0);
  };
  const point = drawing ? null : pointFills();
  const draws = range(context.draws).map((draw) => point ?? finish(states[draw], draw));

  const { focus } = context;
  const picture: Picture | undefined = focus && {
    traces: [{ name: 'Occupied clusters', chains: [clusterCounts] }],
    clusters: classes[0].sweeps.map((_, s) =>
      classes.flatMap(({ code, rowCount, sweeps }) =>
        sweeps[s].flatMap(({ logWeight, normal }): Cluster[] => {
          const marginal = coordinates.marginal(normal, focus);
          const weight = (Math.exp(logWeight) * rowCount) / (table.rowCount - unlabelled.length);
          return marginal ? [{ label: label?.levels[code] ?? null, weight, ...marginal }] : [];
        }),
      ),
    ),
  };
  return { draws, picture };
};
