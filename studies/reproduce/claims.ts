import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import type { Row } from '../shared/suite.ts';

const PATH = 'docs/reproductions.md';

/** One figure of a paper beside ours. */
export type Claim = {
  figure: string;
  paper: string;
  ours: number;
  baseline: string;
  preset: string;
  seconds: number;
  /** Null where there is no target. */
  met: boolean | null;
};

export function short(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export async function timed<T>(work: () => Promise<T> | T): Promise<[T, seconds: number]> {
  const started = performance.now();
  return [await work(), (performance.now() - started) / 1000];
}

/** Replaces one study's rows of the table in the docs, and leaves the others as they are. */
export async function recordClaims(study: string, rows: Row[]): Promise<void> {
  const claims = rows.filter((row) => 'ours' in row) as Claim[];
  if (claims.length === 0 || !existsSync(PATH)) return;
  const lines = readFileSync(PATH, 'utf8').split('\n');
  const isOwn = (line: string): boolean => line.startsWith(`| \`${study}\``);
  const first = lines.findIndex(isOwn);
  const place = first >= 0 ? first : lines.findLastIndex((line) => line.startsWith('|')) + 1;
  const written = claims.map(({ figure, paper, ours, baseline, preset, seconds, met }) => {
    const result = short(ours) + (met === false ? ' (misses its target)' : '');
    const time = `${seconds.toFixed(1)} s`;
    return `| ${[`\`${study}\``, figure, paper, result, baseline, preset, time].join(' | ')} |`;
  });
  const text = lines
    .filter((line) => !isOwn(line))
    .toSpliced(place, 0, ...written)
    .join('\n');
  writeFileSync(PATH, await format(text, { parser: 'markdown' }));
}
