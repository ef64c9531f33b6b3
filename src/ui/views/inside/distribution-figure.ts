import { range } from '../../../math/arrays.ts';
import type { CellDistribution } from '../../../models/autoencoder/likelihoods/distribution.ts';
import type { Column } from '../../../table/table.ts';
import { chart, lines, rule, type Draw, type Point } from '../../plots/chart.ts';
import { plainLabel } from '../../plots/plotly.ts';

const MOST_BARS = 80;

/** A normal's density over 3.5 standard deviations on either side. */
export function bell(mean: number, spread: number): Point[] {
  return range(71).map((k) => {
    const z = (k - 35) / 10;
    return [mean + spread * z, Math.exp((-z * z) / 2) / (spread * Math.sqrt(2 * Math.PI))];
  });
}

function poissonBars(rate: number): Point[] {
  const reach = 4 * Math.sqrt(rate) + 2;
  if (2 * reach > MOST_BARS) return bell(rate, Math.sqrt(rate));
  let logChance = -rate;
  return range(Math.ceil(rate + reach))
    .map((count): Point => [
      count,
      Math.exp(count > 0 ? (logChance += Math.log(rate / count)) : logChance),
    ])
    .filter(([count]) => count > rate - reach);
}

function pointsOf(distribution: CellDistribution): Point[] {
  if (distribution.kind === 'levels')
    return distribution.codes.map((code, k) => [code, distribution.chances[k]]);
  if (distribution.kind === 'poisson') return poissonBars(distribution.rate);
  const curve = bell(distribution.mean, distribution.spread);
  return distribution.kind === 'normal'
    ? curve
    : curve.map(([log, density]) => [Math.expm1(log), density / Math.exp(log)]);
}

/** One gap's distribution in its own shape, with the true value if that is known. */
export function distributionFigure(
  distribution: CellDistribution,
  column: Column,
  truth: number,
): Draw {
  const points = pointsOf(distribution);
  const [x, y] = [0, 1].map((k) => points.map((point) => point[k]));
  const isCurve = distribution.kind === 'normal' || distribution.kind === 'log-normal';
  const xaxis =
    distribution.kind === 'levels' && x.length <= 12
      ? { tickvals: x, ticktext: x.map((code) => plainLabel(column.levels[code], 12)) }
      : {};
  return (palette) =>
    chart(
      palette,
      [column.name, isCurve ? 'Density' : 'Chance'],
      [
        isCurve
          ? lines([points], { color: palette.imputed, width: 2 })
          : { type: 'bar', x, y, marker: { color: palette.imputed }, hoverinfo: 'skip' },
      ],
      {
        xaxis,
        yaxis: { rangemode: 'tozero' },
        shapes: Number.isNaN(truth) ? [] : [rule(palette, { x: truth })],
      },
    );
}
