import type { ReactNode } from 'react';

export default function OverviewScreen(): ReactNode {
  return null;
}
