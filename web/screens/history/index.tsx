import type { ReactNode } from 'react';

export default function HistoryScreen(): ReactNode {
  return null;
}
