import { createContext, use } from 'react';
import type { Diagnostic } from '../../../shared/syntax/diagnostics.ts';
import type { Outline } from '../../../shared/syntax/edit/outline.ts';
import type { Place } from './place.ts';

/** What the views of one open file share. */
export interface Editing {
  readonly path: string;
  readonly canEdit: boolean;
  readonly place: Place;
  /** The findings about this file as it stands in the draft. */
  readonly diagnostics: readonly Diagnostic[];
  /** Moves within the view. */
  readonly go: (place: Pick<Place, 'line' | 'edit'>) => void;
  /** Takes the text that an edit made of `from` into the draft, and may then show a line. */
  readonly commit: (from: Outline, text: string, line?: number) => void;
  /** Turns what was typed into the file's bytes. */
  readonly encode: (text: string) => string;
}

export const EditingContext = createContext<Editing | undefined>(undefined);

export function useEditing(): Editing {
  const editing = use(EditingContext);
  if (!editing) throw new Error('useEditing was called outside an open file');
  return editing;
}
