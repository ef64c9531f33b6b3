import { useEffect } from 'react';

/** Names the tab after a page while it is open, and starts that page at its top. */
export function useTitle(title: string): void {
  useEffect(() => {
    const before = document.title;
    document.title = `${title} · Lacuna`;
    scrollTo(0, 0);
    return () => void (document.title = before);
  }, [title]);
}
