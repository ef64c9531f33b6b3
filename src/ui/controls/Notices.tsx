import type { ReactNode } from 'react';

export function Notices({ notices }: { notices: string[] }): ReactNode {
  if (notices.length === 0) return null;
  return (
    <ul className="notices">
      {notices.map((notice) => (
        <li key={notice}>{notice}</li>
      ))}
    </ul>
  );
}
