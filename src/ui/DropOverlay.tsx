import { useEffect, useState, type ReactNode } from 'react';
import { openFiles, openPasted } from './state/dropping.ts';
import { attempt } from './state/store.ts';

function onPaste({ target, clipboardData }: ClipboardEvent): void {
  if (target instanceof Element && target.closest('input, textarea, [role=dialog]')) return;
  const text = clipboardData?.getData('text/plain') ?? '';
  if (text.trim().includes('\n')) attempt(() => openPasted(text));
}

/** Lets a file be dropped, or cells be pasted, anywhere on the page. */
export function DropOverlay(): ReactNode {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent) => void,
    ): void => {
      const onFiles = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, onFiles, { signal: listening.signal });
    };
    listen('dragover', () => setHovering(true));
    listen('dragleave', (event) => setHovering(event.relatedTarget !== null));
    listen('drop', (event) => {
      setHovering(false);
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length > 0) attempt(() => openFiles(files));
    });
    addEventListener('paste', onPaste, { signal: listening.signal });
    return () => listening.abort();
  }, []);

  if (!hovering) return null;
  return (
    <div className="drop-overlay">
      <strong>Drop to open</strong>
      <span>The file stays on this computer.</span>
    </div>
  );
}
