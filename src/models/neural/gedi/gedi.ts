import { counted } from '../../../common/words.ts';
import { withParameters } from '../../../nn/parameters.ts';
import { read } from '../../../nn/tensors.ts';
import type { Imputer } from '../../imputer.ts';
import { pictureOf } from '../../picture.ts';
import { Encoding } from '../../shared/encoding.ts';
import { splitOffLabel } from '../../shared/label.ts';
import { BatchFills, dealRows } from '../../shared/row-batches.ts';
import { withoutConstants } from '../../shared/without-constants.ts';
import { onEngine, within } from '../session.ts';
import type { GediOptions } from './options.ts';
import { neighboursIn, type GraphPicture, type RowGraphPart } from './picture.ts';
import { trainGedi } from './training.ts';

const TRAINING_SHARE = 0.97;

/**
 * GEDI (Chen, Liang, Ma and Zhang, 2022). Equation numbers are those of arXiv:2208.06573v2.
 *
 * 1. A Transformer over a row's observed cells gives a vector for the row.
 * 2. Rows with similar vectors are linked, and a graph convolution mixes them.
 * 3. A head predicts every column from both, trained on cells that are hidden afresh in each step.
 * 4. Given a label, a classifier on the filled rows trains the imputer too, and look-aheads on
 *    held-out folds learn how much each column's loss should count.
 */
export const imputeGedi: Imputer<GediOptions> = withoutConstants((table, options, context) => {
  const { random, notice, progress } = context;
  const { label, features } = splitOffLabel(table, notice);
  const encoding = new Encoding(features);
  const asked = encoding.over(context.asked);
  const batches = dealRows(asked.table.rowCount, options.batch, random.fork('batches'));
  if (batches.length > 1 && options.parts !== 'transformer') {
    notice(
      `The graph compares every pair of rows, so it was built in ${counted(batches.length, 'random batch', 'random batches')}.`,
    );
  }

  return onEngine(context, (fit) =>
    withParameters(random.fork('weights'), async (parameters) => {
      const { model, weights, errors } = await trainGedi({
        fit,
        parameters,
        encoding,
        label,
        options,
        random,
        stage: [0, TRAINING_SHARE],
      });
      const sheet = new BatchFills(asked);
      const labelSheet = model.label && new BatchFills(model.label.encoding.over(context.asked));
      let shown: GraphPicture['rows'] = [];
      for (const [k, rows] of batches.entries()) {
        const showsGraph = k === 0 && context.illustrate && options.parts !== 'transformer';
        const [values, ...rest] = await read(() => {
          const view = model.plainView(rows, asked.table);
          const { outputs, graph } = model.network.forward(view);
          const chances = model.label
            ? [model.label.head.values(model.labelLogits(outputs, view))]
            : [];
          return [
            model.network.head.values(outputs),
            ...chances,
            ...(showsGraph && graph ? [graph.adjacency] : []),
          ];
        });
        sheet.write(rows, values);
        labelSheet?.write(rows, rest[0]);
        if (showsGraph) shown = neighboursIn(rows, rest[rest.length - 1]);
        progress(within([TRAINING_SHARE, 1], (k + 1) / batches.length));
      }
      const fills =
        label && labelSheet
          ? sheet.fills.toSpliced(table.columns.indexOf(label), 0, labelSheet.fills[0])
          : sheet.fills;
      const graph = {
        rows: shown,
        columns: features.columns.map(({ name }) => name),
        errors,
        weights,
        label: label?.name ?? null,
      };
      return { draws: [fills], picture: pictureOf<RowGraphPart>('row-graph', graph) };
    }),
  );
});
