import type { ReactNode } from 'react';

export default function HttpsScreen(): ReactNode {
  return null;
}
