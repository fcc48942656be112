import { setDiagnostics } from '@codemirror/lint';
import { Annotation } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useLocation } from 'react-router';
import type { RuleFile } from '../../../../shared/api/editor.ts';
import { EditableText } from '../../../../shared/syntax/edit/editable-text.ts';
import { commonEnds } from '../../../../shared/text/common-ends.ts';
import { findDraft, setText } from '../draft/store.ts';
import { useEditing } from '../editing.ts';
import { extensionsFor, markLine } from './extensions.ts';

/** On a change that came from the draft, not from typing. */
const fromDraft = Annotation.define<boolean>();

/** Keeps CodeMirror's characters and the draft's bytes in step, in both directions. */
class TextSession {
  readonly view: EditorView;
  readonly #path: string;
  #editable: EditableText;
  #bytes: string;

  constructor(parent: HTMLElement, file: RuleFile, canEdit: boolean) {
    this.#path = file.path;
    this.#bytes = findDraft(file.path)?.text ?? '';
    this.#editable = new EditableText(this.#bytes);
    const extensions = [extensionsFor(file, canEdit), EditorView.updateListener.of((update) => this.#onUpdate(update))];
    this.view = new EditorView({ parent, doc: this.#editable.initial, extensions });
  }

  /** After an undo, a merge or a change on disk, replaces just the stretch that differs. */
  followDraft(): void {
    const bytes = findDraft(this.#path)?.text ?? '';
    if (bytes === this.#bytes) return;
    this.#bytes = bytes;
    this.#editable = new EditableText(bytes);
    const [before, after] = [this.view.state.doc.toString(), this.#editable.initial];
    const { head, tail } = commonEnds(before, after);
    this.view.dispatch({
      changes: { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) },
      selection: { anchor: after.length - tail },
      scrollIntoView: true,
      annotations: fromDraft.of(true),
    });
  }

  #onUpdate({ docChanged, transactions, changes, startState, state }: ViewUpdate): void {
    if (!docChanged || transactions.some((transaction) => transaction.annotation(fromDraft))) return;
    // From the top down, so that the lines above each change already have their new numbers.
    changes.iterChangedRanges((fromBefore, toBefore, from, to) => {
      const replaced = startState.doc.lineAt(toBefore).number - startState.doc.lineAt(fromBefore).number;
      const [first, last] = [state.doc.lineAt(from), state.doc.lineAt(to)];
      this.#editable.replaceLines(
        first.number,
        first.number + replaced,
        state.sliceDoc(first.from, last.to).split('\n'),
      );
    });
    this.#bytes = this.#editable.bytes;
    setText(this.#path, this.#bytes, { isTyped: true });
  }
}

export default function TextView({ file, text }: { readonly file: RuleFile; readonly text: string }): ReactNode {
  const { canEdit, diagnostics, place } = useEditing();
  const { key: visit } = useLocation();
  const parent = useRef<HTMLDivElement>(null);
  const [session, setSession] = useState<TextSession>();

  // A new version of the file needs no new editor.
  useEffect(() => {
    if (!parent.current) return;
    const started = new TextSession(parent.current, file, canEdit);
    setSession(started);
    return () => started.view.destroy();
  }, [file.path, canEdit]);

  // The session reads the newest text itself.
  useEffect(() => session?.followDraft(), [session, text]);

  useEffect(() => {
    if (!session) return;
    const { state } = session.view;
    const inPlace = diagnostics
      .filter(({ line }) => line >= 1 && line <= state.doc.lines)
      .map(({ line, severity, message }) => {
        const { from, to } = state.doc.line(line);
        return { from, to, message, severity: severity === 'notice' ? ('info' as const) : severity };
      });
    session.view.dispatch(setDiagnostics(state, inPlace));
  }, [session, diagnostics]);

  // Following the same link again shows the line again.
  useEffect(() => {
    if (!session || place.line === undefined) return;
    const { doc } = session.view.state;
    const { from } = doc.line(Math.min(place.line, doc.lines));
    const effects = [markLine.of(from), EditorView.scrollIntoView(from, { y: 'center' })];
    session.view.dispatch({ selection: { anchor: from }, effects });
  }, [session, place.line, visit]);

  return <div ref={parent} className="text-view" />;
}
