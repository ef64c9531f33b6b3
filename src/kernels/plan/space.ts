/** Hands out stretches of an arena, the lowest that fits first. */
export class Space {
  /** The end of everything that was ever handed out. */
  size = 0;
  private readonly alignment: number;
  /** In order. */
  private readonly gaps = [{ start: 0, end: Infinity }];

  constructor(alignment: number) {
    this.alignment = alignment;
  }

  take(size: number): number {
    const length = this.rounded(size);
    const k = this.gaps.findIndex(({ start, end }) => end - start >= length);
    const { start, end } = this.gaps[k];
    if (start + length === end) this.gaps.splice(k, 1);
    else this.gaps[k].start += length;
    this.size = Math.max(this.size, start + length);
    return start;
  }

  release(start: number, size: number): void {
    const { gaps } = this;
    const gap = { start, end: start + this.rounded(size) };
    let k = gaps.findIndex((other) => other.start > start);
    if (gaps[k].start === gap.end) gap.end = gaps.splice(k, 1)[0].end;
    if (gaps[k - 1]?.end === start) gap.start = gaps.splice(--k, 1)[0].start;
    gaps.splice(k, 0, gap);
  }

  private rounded(size: number): number {
    return this.alignment * Math.max(1, Math.ceil(size / this.alignment));
  }
}
