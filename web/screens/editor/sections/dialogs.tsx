import { Stack, TextInput } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { aliasesAbove, tokensAt } from '../../../../shared/syntax/edit/aliases.ts';
import { type Outline, outlineOf, type SectionSpan } from '../../../../shared/syntax/edit/outline.ts';
import { addPatterns, setPattern } from '../../../../shared/syntax/edit/patterns.ts';
import { EditError } from '../../../../shared/syntax/edit/raw-lines.ts';
import { addSection, setSectionActions } from '../../../../shared/syntax/edit/sections.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { ActionForm, ActionSummary } from '../actions/ActionForm.tsx';
import { useActionForm } from '../actions/use-action-form.ts';
import { FormDialog } from '../Dialog.tsx';
import { useEditing } from '../editing.ts';
import { requireValid } from './judge-pattern.ts';
import { PatternField, patternsOf } from './PatternField.tsx';

// Each dialog keeps the outline that it was opened on, so that it edits the lines that the user chose.
interface Props {
  readonly outline: Outline;
  readonly section: SectionSpan;
}

/** The line of the heading of the section at an index, in an edited text. */
export function headingLine(text: string, index: number): number | undefined {
  const { lines, sections } = outlineOf(text);
  return lines[sections[index]?.heading ?? -1]?.number;
}

export function ActionsDialog(props: Props): ReactNode {
  const [{ outline, section }] = useState(props);
  const { commit, go } = useEditing();
  const line = outline.lines[section.heading]?.number;
  const aliases = useMemo(() => aliasesAbove(outline, section.heading), [outline, section]);
  const form = useActionForm(tokensAt(outline, section.heading) ?? [], aliases);
  return (
    <FormDialog
      title={`Actions of the section on line ${line}`}
      submitLabel="Apply"
      summary={<ActionSummary form={form} />}
      onSubmit={() => commit(outline, setSectionActions(outline, section, form.finish()))}
      onClose={() => go({})}
    >
      <ActionForm form={form} />
    </FormDialog>
  );
}

/** Adds a section below `section`, or at the end of the file. */
export function NewSectionDialog(props: { readonly outline: Outline; readonly section?: SectionSpan }): ReactNode {
  const [{ outline, section }] = useState(props);
  const { commit, go, encode } = useEditing();
  const aliases = useMemo(() => aliasesAbove(outline, section?.end ?? outline.lines.length), [outline, section]);
  const form = useActionForm([], aliases);
  const [typed, setTyped] = useState('');
  const [note, setNote] = useState('');
  const submit = (): void => {
    const patterns = requireValid(patternsOf(typed, true).map(encode));
    const tokens = form.finish();
    if (tokens.length === 0) throw new EditError('Turn at least one action on or off, or pick an alias.');
    const text = addSection(outline, { tokens, patterns, note: encode(note.trim()) }, section);
    commit(outline, text, headingLine(text, section ? outline.sections.indexOf(section) + 1 : outline.sections.length));
  };
  return (
    <FormDialog
      title="New section"
      submitLabel="Add section"
      summary={<ActionSummary form={form} />}
      onSubmit={submit}
      onClose={() => go({})}
    >
      <Stack gap="sm">
        <PatternField takesMany value={typed} onChange={setTyped} />
        <ActionForm form={form} />
        <TextInput
          label="Note (optional)"
          placeholder="What this is for"
          value={note}
          onChange={(event) => setNote(event.currentTarget.value)}
        />
      </Stack>
    </FormDialog>
  );
}

export function AddPatternsDialog(props: Props): ReactNode {
  const [{ outline, section }] = useState(props);
  const { commit, go, encode } = useEditing();
  const [typed, setTyped] = useState('');
  const submit = (): void => {
    const present = outline.lines.slice(section.heading, section.end);
    const known = new Set(present.map(({ content }) => content));
    const patterns = requireValid(patternsOf(typed, true).map(encode)).filter((pattern) => !known.has(pattern));
    if (patterns.length === 0) throw new EditError('The section has this already.');
    const firstNew = section.heading + present.findLastIndex(({ content }) => content !== '') + 1;
    const text = addPatterns(outline, section, patterns);
    commit(outline, text, outlineOf(text).lines[firstNew]?.number);
  };
  return (
    <FormDialog title="Add patterns" size={640} submitLabel="Add" onSubmit={submit} onClose={() => go({})}>
      <PatternField takesMany value={typed} onChange={setTyped} />
    </FormDialog>
  );
}

export function EditPatternDialog(props: { readonly outline: Outline; readonly position: number }): ReactNode {
  const [{ outline, position }] = useState(props);
  const { commit, go, encode } = useEditing();
  const written = bytesToText(outline.lines[position]?.content ?? '');
  const [typed, setTyped] = useState(written);
  const submit = (): void => {
    const [pattern = ''] = requireValid(patternsOf(typed, false).map(encode));
    const isSame = typed === written && typed === patternsOf(typed, false)[0];
    commit(outline, isSame ? outline.text : setPattern(outline, position, pattern));
  };
  return (
    <FormDialog title="Edit pattern" size={640} submitLabel="Apply" onSubmit={submit} onClose={() => go({})}>
      <PatternField takesMany={false} value={typed} onChange={setTyped} />
    </FormDialog>
  );
}
