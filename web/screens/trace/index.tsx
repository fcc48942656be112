import type { ReactNode } from 'react';

export default function TraceScreen(): ReactNode {
  return null;
}
