import type { Data } from 'plotly.js';
import { useState, type ReactNode } from 'react';
import { formatScore } from '../../../../common/format.ts';
import { extent } from '../../../../math/statistics.ts';
import type { Picture } from '../../../../models/picture.ts';
import type { Excerpt, SettlingPicture } from '../../../../models/series/excerpt.ts';
import type { ScalePicture } from '../../../../models/series/tg-msfm/picture.ts';
import type { Table } from '../../../../table/table.ts';
import { Player } from '../../../controls/Player.tsx';
import { chart, lines, rule, seriesColour, type Draw, type Point } from '../../../plots/chart.ts';
import { ChartCard } from '../../../plots/ChartCard.tsx';
import { matrixFigure } from '../../../plots/heat.ts';
import type { Palette } from '../../../plots/palette.ts';
import { timeAxis } from '../../../plots/time-axis.ts';
import { excerptFigure, overTime, paddedRange } from './excerpt-figure.ts';

function Scales({
  picture: { strides, frames },
  excerpt,
  frame,
}: {
  picture: ScalePicture;
  excerpt: Excerpt;
  frame: number;
}): ReactNode {
  const perStride = (palette: Palette, pathOf: (s: number) => Point[]): Data[] =>
    strides.map((stride, s) =>
      lines(
        [pathOf(s)],
        { color: seriesColour(palette, s), width: 2 },
        { name: `stride ${stride}` },
      ),
    );
  const proposals: Draw = (palette) =>
    chart(
      palette,
      ['', 'Velocity'],
      perStride(palette, (s) => overTime(excerpt, frames[frame].proposals[s])),
      {
        showlegend: true,
        xaxis: timeAxis(excerpt.isDated, paddedRange(excerpt.times, 0.02)),
        yaxis: { range: paddedRange(frames.flatMap((each) => each.proposals.flat())) },
      },
    );
  const gate: Draw = (palette) =>
    chart(
      palette,
      ['Flow time t', 'Share α(t)'],
      perStride(palette, (s) => frames.map((each) => [each.time, each.gate[s]])),
      {
        showlegend: true,
        shapes: [rule(palette, { x: frames[frame].time })],
        yaxis: { range: [0, 1.02] },
      },
    );
  return (
    <>
      <ChartCard title="What each scale proposes" draw={proposals} />
      <ChartCard title="The time gate" draw={gate}>
        <p className="hint">The gate is learned. Nothing forces it to go from coarse to fine.</p>
      </ChartCard>
    </>
  );
}

function NoiseCovariance({ matrix }: { matrix: number[][] }): ReactNode {
  const steps = matrix.map((_, k) => String(k + 1));
  const [low, high] = extent(matrix.slice(1).map((row, k) => row[k]));
  const draw = matrixFigure({
    values: matrix.flat().map(Math.abs),
    columns: steps,
    rows: steps,
    axes: ['Step', 'Step'],
    colour: (palette) => palette.imputed,
  });
  return (
    <ChartCard title="The learned noise, |Σ|" draw={draw}>
      {low <= high && (
        <p className="hint">
          The noise of neighbouring steps has correlations from {formatScore(low, 2)} to{' '}
          {formatScore(high, 2)}.
        </p>
      )}
    </ChartCard>
  );
}

/** Noise becomes curves, step by step. */
export function Settling({
  settling: { excerpt, frames },
  picture,
  truth,
}: {
  settling: SettlingPicture;
  picture: Picture;
  truth: Table;
}): ReactNode {
  const [chosen, setChosen] = useState(Infinity);
  const frame = Math.min(chosen, frames.length - 1);
  const { curves, label } = frames[frame];
  const draw = excerptFigure(
    excerpt,
    truth,
    (palette) => [
      lines(
        curves.map((curve) => overTime(excerpt, curve)),
        { color: palette.imputed, width: 1.5 },
        { opacity: curves.length > 1 ? 0.6 : 1 },
      ),
    ],
    { yaxis: { range: paddedRange(frames.flatMap((each) => each.curves.flat())) } },
  );
  return (
    <>
      <ChartCard title="Noise settles into curves" draw={draw}>
        <Player
          label={picture.scales ? 'Flow time' : 'Step'}
          frame={frame}
          frames={frames.length}
          text={label}
          onChange={setChosen}
        />
        <p className="hint">
          Each orange line is one draw, and rings are hidden values.
          {picture.noiseCovariance &&
            ' The observations dissolve too, and the gap follows them back.'}
        </p>
      </ChartCard>
      {picture.noiseCovariance && <NoiseCovariance matrix={picture.noiseCovariance} />}
      {picture.scales && <Scales picture={picture.scales} excerpt={excerpt} frame={frame} />}
    </>
  );
}
