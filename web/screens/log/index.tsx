import type { ReactNode } from 'react';

export default function LogScreen(): ReactNode {
  return null;
}
