import type { ReactNode } from 'react';
import { counted } from '../../common/words.ts';
import type { Question } from '../../table/dataset.ts';
import type { ColumnSettings } from '../../table/read/settings.ts';

const SHOWN = 3;

interface Props {
  questions: Question[];
  onAnswer: (column: string, answer: ColumnSettings) => void;
}

/** What the reader could not decide, a few at a time. */
export function Questions({ questions, onAnswer }: Props): ReactNode {
  return (
    <>
      {questions.slice(0, SHOWN).map(({ column, text, answers }) => (
        <div className="banner question" key={text}>
          <p>{text}</p>
          {answers.map(({ label, settings }) => (
            <button key={label} onClick={() => onAnswer(column, settings)}>
              {label}
            </button>
          ))}
        </div>
      ))}
      {questions.length > SHOWN && (
        <p className="hint">{counted(questions.length - SHOWN, 'more question')} will follow.</p>
      )}
    </>
  );
}
