import { Inflate } from 'fflate';

/** Deflate expands at most about 1,000 times, so a piece this small cannot exhaust the memory. */
const PIECE = 4096;

/** Inflates raw deflate data, or returns null as soon as it passes `limit` bytes. Throws if damaged. */
export function inflateWithin(packed: Uint8Array, limit: number): Uint8Array | null {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  for (let i = 0; i < packed.length; i += PIECE) {
    inflater.push(packed.subarray(i, i + PIECE), i + PIECE >= packed.length);
    if (size > limit) return null;
  }
  const whole = new Uint8Array(size);
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}
