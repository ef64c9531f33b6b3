import type { ReactNode } from 'react';

export function Headings({ names }: { names: string[] }): ReactNode {
  return (
    <thead>
      <tr>
        {names.map((name, k) => (
          <th key={k} scope="col">
            {name}
          </th>
        ))}
      </tr>
    </thead>
  );
}
