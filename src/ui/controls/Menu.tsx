import * as Popover from '@radix-ui/react-popover';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  /** The button that opens it. */
  trigger: ReactNode;
  align?: 'start' | 'end';
  children: ReactNode;
}

export function Menu({ title, trigger, align = 'end', children }: Props): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger asChild>{trigger}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="menu stack"
          align={align}
          sideOffset={8}
          collisionPadding={12}
          aria-label={title}
        >
          <h2>{title}</h2>
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
