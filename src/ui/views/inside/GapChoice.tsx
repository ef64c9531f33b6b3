import { useState, type ReactNode } from 'react';
import type { Gap } from '../../../models/shared/pictured-gaps.ts';
import { Select } from '../../controls/Select.tsx';
import { chart, dots, ring, type Draw, type Point } from '../../plots/chart.ts';
import { ChartCard } from '../../plots/ChartCard.tsx';
import { placesIn, type Scene } from './scene.ts';

/** One of the gaps that a picture holds, and a scatter on which to click another. `linked` rows stand out. */
export function useGapChoice<Pictured extends Gap>(
  gaps: Pictured[],
  scene: Scene,
  linked: (gap: Pictured) => { row: number; weight: number }[] = () => [],
): { gap: Pictured; card: (title: string, caption: string) => ReactNode } {
  const { focus } = scene;
  const [picked, setPicked] = useState<number | null>(null);
  const inFocus = [...gaps.keys()].filter((k) => focus.includes(gaps[k].column));
  const place = picked !== null && gaps[picked] ? picked : (inFocus[0] ?? 0);
  const gap = gaps[place];
  const places = placesIn(scene);
  const at = ({ row }: { row: number }): Point => places.at(row);
  const others = linked(gap);
  const heaviest = Math.max(...others.map(({ weight }) => weight));
  const draw: Draw = (palette) =>
    chart(palette, focus, [
      dots(places.known, { color: palette.observed, size: 4, opacity: 0.5 }),
      dots(others.map(at), {
        color: palette.methods[0],
        opacity: 0.7,
        size: others.map(({ weight }) => 5 + 7 * Math.sqrt(weight / heaviest)),
      }),
      dots(
        inFocus.map((k) => at(gaps[k])),
        { color: palette.imputed, size: 9, symbol: 'diamond' },
        { customdata: inFocus, hoverinfo: 'none' },
      ),
      ring(palette, at(gap)),
    ]);
  const options = gaps.map(({ row, column }, k) => ({
    value: k,
    label: `${column}, row ${row + 1}`,
  }));
  const select = (
    <Select label="Gap" layout="inline" value={place} options={options} onChange={setPicked} />
  );
  return {
    gap,
    card: (title, caption) => (
      <ChartCard title={title} draw={draw} onPick={setPicked} aside={select}>
        <p className="hint">{caption}</p>
      </ChartCard>
    ),
  };
}
