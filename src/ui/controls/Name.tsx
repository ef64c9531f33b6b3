import type { ReactNode } from 'react';
import { colourOf, usePalette } from '../plots/palette.ts';

/** A contestant's name beside its colour. */
export function Name({ id }: { id: string }): ReactNode {
  const palette = usePalette();
  return (
    <span className="name">
      <span className="swatch" style={{ background: colourOf(id, palette) }} />
      {id}
    </span>
  );
}
