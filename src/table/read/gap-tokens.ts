import { listed, quoted } from '../../common/words.ts';
import type { RawColumn } from './raw-column.ts';
import { DEFAULT_GAP_TOKENS } from './settings.ts';

export function gapTokenSet(tokens = DEFAULT_GAP_TOKENS): Set<string> {
  const trimmed = tokens.map((token) => token.trim());
  return new Set(['', ...trimmed.flatMap((t) => [t, t.toLowerCase(), t.toUpperCase()])]);
}

/** Among two-letter codes, NA may well be Namibia or North America. */
function hasCodeNa(cells: string[], tokens: Set<string>): boolean {
  if (!tokens.has('NA') || !cells.includes('NA')) return false;
  const others = new Set(cells.filter((cell) => !tokens.has(cell)));
  // Two codes alone are more likely answers, such as SI and NO.
  return (
    others.size > 1 &&
    !(others.size === 2 && others.has('NO')) &&
    [...others].every((cell) => /^[A-Z]{2}$/.test(cell))
  );
}

/** The texts that mean a gap in one column. */
export function columnGapTokens(
  cells: string[],
  fileTokens: Set<string>,
  { name, settings, ask }: Pick<RawColumn, 'name' | 'settings' | 'ask'>,
): Set<string> {
  const tokens = new Set([...fileTokens, ...(settings.gaps ?? [])]);
  for (const kept of settings.keep ?? []) if (kept !== '') tokens.delete(kept);
  if (!settings.gaps?.includes('NA') && hasCodeNa(cells, tokens)) {
    tokens.delete('NA');
    ask(
      `In ${quoted(name)}, NA stands among two-letter codes, so it was kept as a code. Is it a gap?`,
      [
        { label: 'It is a code', settings: { keep: ['NA'] } },
        { label: 'It is a gap', settings: { gaps: ['NA'] } },
      ],
    );
  }
  return tokens;
}

const GAP_WORD = /^([-–—]+|missing|n\.a\.|\(blank\))$/i;

/** A dash or "missing" among categories may be a gap, or an answer in its own right. */
export function askAboutGapWords({ name, present, settings, ask }: RawColumn): void {
  const cells = new Set(present);
  const words = [...cells].filter((cell) => GAP_WORD.test(cell) && !settings.keep?.includes(cell));
  // Beside a plus, a dash is a test result.
  if (words.length === 0 || cells.has('+')) return;
  ask(`In ${quoted(name)}, ${listed(words.map(quoted))} was kept as a category. Is it a gap?`, [
    { label: 'It is a category', settings: { keep: words } },
    { label: 'It is a gap', settings: { gaps: words } },
  ]);
}
