import type { ReactNode } from 'react';

interface Props {
  levels: string[];
  onChange: (levels: string[]) => void;
}

/** An ordinal column's levels from lowest to highest, with a button to swap each neighbouring pair. */
export function LevelOrder({ levels, onChange }: Props): ReactNode {
  return (
    <ol className="level-order" aria-label="Levels, from lowest to highest">
      {levels.map((level, i) => (
        <li key={i}>
          {i > 0 && (
            <button
              className="link"
              title="Swap these two"
              aria-label={`Swap ${levels[i - 1]} and ${level}`}
              onClick={() => onChange(levels.toSpliced(i - 1, 2, level, levels[i - 1]))}
            >
              ↔
            </button>
          )}
          <span>{level}</span>
        </li>
      ))}
    </ol>
  );
}
