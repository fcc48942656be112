import type { ReactNode } from 'react';

export default function ListsScreen(): ReactNode {
  return null;
}
