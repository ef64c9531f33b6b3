import { useState, type ReactNode } from 'react';

interface Props {
  text: string;
  children: ReactNode;
}

/** A button with a line of status, for use in a cluster beside a field that shows the text. */
export function CopyButton({ text, children }: Props): ReactNode {
  const [status, setStatus] = useState({ text, message: '' });
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setStatus({ text, message: 'Copied.' });
    } catch {
      setStatus({
        text,
        message: 'The browser would not copy it. Select it and copy it yourself.',
      });
    }
  };
  return (
    <>
      <button className="primary" onClick={() => void copy()}>
        {children}
      </button>
      <p className="hint" role="status">
        {status.text === text && status.message}
      </p>
    </>
  );
}
