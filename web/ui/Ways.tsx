import { Code, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSession } from './session.ts';

interface Props {
  /** The way with a command, which serves only Privet's own machine. */
  readonly children: ReactNode;
  readonly byHand: ReactNode;
  readonly byHandTitle: string;
}

/** The quick way first, and the one that works everywhere behind it. */
export function Ways({ children, byHand, byHandTitle }: Props): ReactNode {
  if (useSession().isRemote) return byHand;
  return (
    <Stack gap="xs" className="ways">
      {children}
      <details className="by-hand">
        <summary>{byHandTitle}</summary>
        {byHand}
      </details>
    </Stack>
  );
}

/** Something to type into a terminal. One click selects all of it. */
export function Command({ children }: { readonly children: string }): ReactNode {
  return <Code className="copyable command">{children}</Code>;
}
