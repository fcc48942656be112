import type { ReactNode } from 'react';

export default function EditorScreen(): ReactNode {
  return null;
}
