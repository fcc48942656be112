import { useSyncExternalStore } from 'react';
import type { DraftsBody } from '../../../../shared/api/editor.ts';

export interface FileContent {
  readonly text: string;
  readonly version: string;
}

/** An open file. It lives outside React, so that it outlasts a visit to another screen. */
export interface Draft {
  readonly path: string;
  /** The file as it was read. */
  readonly base: FileContent;
  readonly text: string;
  readonly past: readonly string[];
  readonly future: readonly string[];
}

const STORAGE_KEY = 'privet-editor-drafts';
const MAX_UNDO_CHARACTERS = 50_000_000;
const MAX_UNDO_STEPS = 500;
const TYPING_PAUSE_MILLISECONDS = 700;

export const isUnsaved = ({ base, text }: Draft): boolean => text !== base.text;

function restore(): Draft[] {
  try {
    const stored: Draft[] = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]');
    return stored.map((draft) => ({ ...draft, past: [draft.base.text], future: [] }));
  } catch {
    return [];
  }
}

let drafts: readonly Draft[] = restore();
let lastTypedAt = 0;
const listeners = new Set<() => void>();

function persist(): void {
  const unsaved = drafts.filter(isUnsaved).map(({ path, base, text }) => ({ path, base, text }));
  try {
    sessionStorage.removeItem(STORAGE_KEY);
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(unsaved));
  } catch {
    // Storage is off, or too small for the file. The browser's question before leaving still guards the draft.
  }
}

window.addEventListener('pagehide', persist);
document.addEventListener('visibilitychange', persist);
window.addEventListener('beforeunload', (event) => {
  if (drafts.some(isUnsaved)) event.preventDefault();
});

export function findDraft(path: string): Draft | undefined {
  return drafts.find((draft) => draft.path === path);
}

function put(draft: Draft): void {
  drafts = [...drafts.filter(({ path }) => path !== draft.path), draft].sort((a, b) => a.path.localeCompare(b.path));
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useDrafts(): readonly Draft[] {
  return useSyncExternalStore(subscribe, () => drafts);
}

/** Takes the file as it now is on disk, unless that would lose unsaved changes. */
export function adopt(path: string, content: FileContent): void {
  const draft = findDraft(path);
  if (draft?.text === content.text) put({ ...draft, base: content });
  else if (!draft || !isUnsaved(draft)) put({ path, base: content, text: content.text, past: [], future: [] });
}

export function setBase(path: string, base: FileContent): void {
  const draft = findDraft(path);
  if (draft) put({ ...draft, base });
  persist();
}

/** Keys that follow each other closely are undone together. */
export function setText(path: string, text: string, { isTyped = false } = {}): void {
  const draft = findDraft(path);
  if (!draft || draft.text === text) return;
  const continuesTyping = isTyped && Date.now() - lastTypedAt < TYPING_PAUSE_MILLISECONDS && draft.past.length > 0;
  lastTypedAt = isTyped ? Date.now() : 0;
  const steps = Math.min(MAX_UNDO_STEPS, Math.ceil(MAX_UNDO_CHARACTERS / (text.length + 1)));
  put({ ...draft, text, past: continuesTyping ? draft.past : [...draft.past, draft.text].slice(-steps), future: [] });
}

export function undo(path: string): void {
  const draft = findDraft(path);
  const text = draft?.past.at(-1);
  if (!draft || text === undefined) return;
  lastTypedAt = 0;
  put({ ...draft, text, past: draft.past.slice(0, -1), future: [...draft.future, draft.text] });
}

export function redo(path: string): void {
  const draft = findDraft(path);
  const text = draft?.future.at(-1);
  if (!draft || text === undefined) return;
  lastTypedAt = 0;
  put({ ...draft, text, past: [...draft.past, draft.text], future: draft.future.slice(0, -1) });
}

export function toBody(unsaved: readonly Draft[]): DraftsBody {
  return { drafts: unsaved.map(({ path, base, text }) => ({ f: path, version: base.version, text })) };
}
