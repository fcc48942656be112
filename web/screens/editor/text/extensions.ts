import { defaultKeymap } from '@codemirror/commands';
import { lintGutter } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { RuleFile } from '../../../../shared/api/editor.ts';
import { byteOfStandIn, STAND_INS } from '../../../../shared/syntax/edit/editable-text.ts';
import { STYLE_NONCE } from '../../../ui/nonce.ts';
import { redo, undo } from '../draft/store.ts';
import { LANGUAGES } from './languages.ts';

/** Marks the line that starts at this offset. */
export const markLine = StateEffect.define<number>();

const LINE_MARK = Decoration.line({ attributes: { 'aria-current': 'true' } });

const markedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const start = effects.find((effect) => effect.is(markLine))?.value;
    if (start !== undefined) return Decoration.set(LINE_MARK.range(start));
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** A byte that is not UTF-8 is shown as the Latin-1 character that it most likely is. */
function renderSpecial(code: number, description: string | null, placeholder: string): HTMLElement {
  const byte = byteOfStandIn(code);
  const isStandIn = byte >= 0x80 && byte <= 0xff;
  const element = document.createElement('span');
  element.className = 'special-character';
  element.textContent = isStandIn && byte > 0xa0 ? String.fromCharCode(byte) : placeholder;
  element.title = isStandIn ? `Byte ${byte.toString(16).toUpperCase()}, which is kept as it is` : (description ?? '');
  return element;
}

export function extensionsFor({ kind, name, path }: RuleFile, canEdit: boolean): Extension {
  // The draft has one history for all views, and it holds the exact bytes.
  const step = (take: (path: string) => void) => (): boolean => {
    take(path);
    return true;
  };
  return [
    EditorView.cspNonce.of(STYLE_NONCE),
    EditorView.contentAttributes.of({ 'aria-label': `Text of ${name}`, tabindex: '0' }),
    EditorState.readOnly.of(!canEdit),
    EditorView.lineWrapping,
    lineNumbers(),
    lintGutter(),
    search({ top: true }),
    highlightSpecialChars({ addSpecialChars: STAND_INS, render: renderSpecial }),
    markedLine,
    LANGUAGES[kind],
    keymap.of([
      { key: 'Mod-z', run: step(undo), shift: step(redo), stopPropagation: true },
      { key: 'Mod-y', run: step(redo) },
      ...searchKeymap,
      ...defaultKeymap,
    ]),
  ];
}
