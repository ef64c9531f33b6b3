import type { ReactNode } from 'react';
import { counted } from '../../common/words.ts';
import { checkFileSize, LIMITS } from '../../table/limits.ts';
import { attempt } from '../state/store.ts';
import { FileButton } from './FileButton.tsx';

interface Props {
  label: string;
  text: string;
  onChange: (text: string) => void;
}

/** An option whose text comes from a small file. */
export function FileField({ label, text, onChange }: Props): ReactNode {
  const take = ([file]: File[]): void =>
    attempt(async () => {
      checkFileSize(file.name, file.size, LIMITS.optionBytes);
      onChange(await file.text());
    });
  return (
    <div className="cluster">
      <FileButton onFiles={take}>{label}…</FileButton>
      {text !== '' && (
        <button className="link" onClick={() => onChange('')}>
          Remove its {counted(text.trim().split('\n').length, 'line')}
        </button>
      )}
    </div>
  );
}
