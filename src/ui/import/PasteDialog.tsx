import { useState, type ReactNode } from 'react';
import { Modal } from '../controls/Modal.tsx';
import { openPasted } from '../state/dropping.ts';
import { attempt } from '../state/store.ts';

export function PasteDialog(): ReactNode {
  const [open, setOpen] = useState(false);
  const [text, setText] = useState('');
  const use = (): void => {
    setOpen(false);
    attempt(() => openPasted(text));
  };
  return (
    <>
      <button className="link" onClick={() => setOpen(true)}>
        Paste cells
      </button>
      {open && (
        <Modal
          title="Paste cells"
          onClose={() => setOpen(false)}
          action={
            <button className="primary" disabled={text.trim() === ''} onClick={use}>
              Use these cells
            </button>
          }
        >
          <p className="hint">
            Copy a block of cells from a spreadsheet, with its header row. Pasting anywhere on the
            page works too.
          </p>
          <textarea
            aria-label="Cells"
            rows={10}
            wrap="off"
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
        </Modal>
      )}
    </>
  );
}
