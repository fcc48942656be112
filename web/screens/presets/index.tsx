import type { ReactNode } from 'react';

export default function PresetsScreen(): ReactNode {
  return null;
}
