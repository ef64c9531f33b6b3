import { addScaled } from './matrix';
import { at } from './vector';

/**
 * Adds a sparse matrix times x to `output`. `entries` holds their count, and then each one's source,
 * target and weight. With `isTransposed`, sources and targets change places.
 */
export function sparseProduct(
  entries: usize,
  x: usize,
  output: usize,
  width: i32,
  isTransposed: i32,
): void {
  const end = at(entries, 1 + 3 * (load<f32>(entries) as i32));
  for (let entry = at(entries, 1); entry < end; entry += 12) {
    const source = at(x, (load<f32>(at(entry, isTransposed)) as i32) * width);
    const target = at(output, (load<f32>(at(entry, 1 - isTransposed)) as i32) * width);
    const weight = load<f32>(entry, 8);
    if (width === 1) store<f32>(target, load<f32>(target) + weight * load<f32>(source));
    else addScaled(target, weight, source, width);
  }
}
