// Pictures of how a fit settles, and of how its draws are pooled.
import { useMemo, type ReactNode } from 'react';
import type { Pooled } from '../../../analysis/pooling/rubin.ts';
import { percent } from '../../../common/words.ts';
import { range } from '../../../math/arrays.ts';
import { MIXED, settledReduction } from '../../../math/convergence.ts';
import type { Picture, Trace } from '../../../models/picture.ts';
import type { LossCurve } from '../../../nn/train.ts';
import { hasLevels, type Fills, type Table } from '../../../table/table.ts';
import {
  chart,
  dots,
  lines,
  rule,
  seriesColour,
  type Draw,
  type Point,
} from '../../plots/chart.ts';
import { ChartCard } from '../../plots/ChartCard.tsx';
import { plainLabel } from '../../plots/plotly.ts';
import { Awaited } from '../Awaited.tsx';
import { traceFigure } from '../diagnostics/figures.ts';
import { useTask } from '../use-task.ts';

/** The chains' first steps, where they meet. */
const EARLY_STEPS = 40;

function curve(axes: [string, string], points: Point[], level?: number): Draw {
  return (palette) =>
    chart(palette, axes, [lines([points], { color: palette.imputed, width: 2 })], {
      shapes: level ? [rule(palette, { y: level })] : [],
    });
}

function lossFigure({ names, points }: LossCurve): Draw {
  // The untrained start would flatten the rest.
  const shown = points.length > 4 ? points.slice(1) : points;
  return (palette) =>
    chart(
      palette,
      ['Step', 'Loss'],
      names.map((name, k) =>
        lines(
          [shown.map(({ step, losses }) => [step, losses[k]])],
          { color: seriesColour(palette, k), width: 2 },
          { name: plainLabel(name) },
        ),
      ),
      { showlegend: true },
    );
}

export function Curves({
  picture: { rankErrors, changes, losses },
}: {
  picture: Picture;
}): ReactNode {
  return (
    <>
      {rankErrors && (
        <ChartCard
          title="Choosing the rank"
          draw={curve(
            ['Components', 'Error on held-out cells'],
            rankErrors.map((error, rank) => [rank, error]),
          )}
        />
      )}
      {changes && (
        <ChartCard
          title="The fills settle"
          draw={curve(
            ['Round', 'Change'],
            changes.map((change, k) => [k + 1, change.numbers + change.categories]),
          )}
        />
      )}
      {losses && <ChartCard title="Training" draw={lossFigure(losses)} />}
    </>
  );
}

export function Merging({ traces, name }: { traces: Trace[]; name: string }): ReactNode {
  const trace = traces.find((each) => each.name === `Standardised mean of ${name}`) ?? traces[0];
  const { length } = trace.chains[0];
  const reductions = range(50).map((k): Point => {
    const upTo = 4 + Math.round((length - 4) * (k / 49) ** 2);
    return [upTo, Math.max(...traces.map(({ chains }) => settledReduction(chains, upTo)))];
  });
  const early = { ...trace, chains: trace.chains.map((chain) => chain.slice(0, EARLY_STEPS)) };
  return (
    <>
      <ChartCard title="Dispersed chains merge" draw={traceFigure(early)} height={240}>
        <p className="hint">{trace.name}, from four starts far apart.</p>
      </ChartCard>
      <ChartCard
        title="√R̂ falls"
        draw={curve(['Iteration', 'Worst √R̂'], reductions, MIXED)}
        height={240}
      >
        <p className="hint">Below the dotted line, the chains have forgotten their starts.</p>
      </ChartCard>
    </>
  );
}

function foldFigure(name: string, each: Pooled[], pooled: Pooled): Draw {
  const bar = ({ lower, upper }: Pooled, row: number): Point[] => [
    [lower, row],
    [upper, row],
  ];
  const within = (pooled.upper - pooled.estimate) * Math.sqrt(1 - pooled.lambda);
  const inner = { ...pooled, lower: pooled.estimate - within, upper: pooled.estimate + within };
  const all = [...each, pooled];
  return (palette) =>
    chart(
      palette,
      [`Mean of ${name}`, ''],
      [
        lines(each.map(bar), { color: palette.observed, width: 3 }),
        lines(
          [bar(pooled, each.length)],
          { color: palette.imputed, width: 12 },
          { name: 'between draws' },
        ),
        lines(
          [bar(inner, each.length)],
          { color: palette.observed, width: 12 },
          { name: 'within draws' },
        ),
        dots(
          all.map(({ estimate }, row) => [estimate, row]),
          { color: palette.ink, size: 7 },
        ),
      ],
      {
        showlegend: true,
        yaxis: {
          range: [each.length + 0.6, -0.6],
          showgrid: false,
          tickvals: range(all.length),
          ticktext: [...each.map((_, d) => `draw ${d + 1}`), 'pooled'],
        },
      },
    );
}

export function Folding({
  table,
  draws,
  name,
}: {
  table: Table;
  draws: Fills[];
  name: string;
}): ReactNode {
  const column = table.columns.findIndex((each) => each.name === name);
  const input = useMemo(
    () => (hasLevels(table.columns[column]) ? null : { table, draws, column }),
    [table, draws, column],
  );
  const answer = useTask('foldMeans', input);
  return (
    <Awaited
      answer={answer}
      waiting={input ? 'Pooling…' : 'Put a column of numbers on y to see its draws pooled.'}
    >
      {({ each, pooled }) => (
        <ChartCard
          title="The draws fold into one interval"
          draw={foldFigure(name, each, pooled)}
          height={240}
        >
          <p className="hint">
            The spread between draws is γ = {percent(pooled.lambda)} of the total variance.
          </p>
        </ChartCard>
      )}
    </Awaited>
  );
}
