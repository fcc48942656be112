import { Code } from '@mantine/core';
import type { ReactNode } from 'react';

/** Something to type into a terminal. One click selects all of it. */
export function Command({ children }: { readonly children: string }): ReactNode {
  return <Code className="copyable command">{children}</Code>;
}
