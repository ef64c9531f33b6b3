import { gapCount, type Table } from '../../table/table.ts';
import type { Palette } from './palette.ts';

interface Size {
  width: number;
  height: number;
  /** Longer tables are cut into this many bands of rows, each shaded by its share of gaps. */
  bands: number;
}

/** The table as a picture, top to bottom, with its gaps in orange. Returns a data URL. */
export function gapImage({ rowCount, columns }: Table, palette: Palette, size: Size): string {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: size.width,
    height: size.height,
  });
  // In memory, not on the GPU, since it is read back at once.
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (!pen) return '';
  const bands = Math.min(size.bands, rowCount);
  const edge = (index: number, count: number, length: number): number =>
    Math.round((index * length) / count);
  const gutter = size.width / columns.length > 12 ? 2 : 0;
  columns.forEach(({ missing }, j) => {
    const left = edge(j, columns.length, size.width);
    const width = edge(j + 1, columns.length, size.width) - left - gutter;
    Object.assign(pen, { globalAlpha: 0.22, fillStyle: palette.observed }).fillRect(
      left,
      0,
      width,
      size.height,
    );
    pen.fillStyle = palette.imputed;
    for (let band = 0; band < bands; band++) {
      const flags = missing.subarray(edge(band, bands, rowCount), edge(band + 1, bands, rowCount));
      const share = gapCount({ missing: flags }) / flags.length;
      if (share === 0) continue;
      // Even a lone gap among many rows stays visible.
      pen.globalAlpha = Math.max(0.12, share);
      const top = edge(band, bands, size.height);
      pen.fillRect(left, top, width, edge(band + 1, bands, size.height) - top);
    }
  });
  return canvas.toDataURL();
}
