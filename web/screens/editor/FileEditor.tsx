import { Group, Tabs, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react';
import { lazy, type ReactNode, Suspense, useMemo } from 'react';
import { useLocation, useNavigate } from 'react-router';
import type { RuleFile } from '../../../shared/api/editor.ts';
import { type Diagnostic, hasErrors } from '../../../shared/syntax/diagnostics.ts';
import { encoderFor } from '../../../shared/syntax/edit/editable-text.ts';
import { mergeTexts } from '../../../shared/syntax/edit/merge.ts';
import { asSwitchedOn, outlineOf, positionOfLine } from '../../../shared/syntax/edit/outline.ts';
import { useSession } from '../../ui/session.ts';
import { ErrorState, Loading } from '../../ui/states.tsx';
import { toastError } from '../../ui/toasts.tsx';
import { Aliases } from './actions/Aliases.tsx';
import { useOpenFile } from './draft/load.ts';
import { type Draft, redo, setText, undo } from './draft/store.ts';
import { type Editing, EditingContext } from './editing.ts';
import { Findings } from './Findings.tsx';
import { IconButton } from './IconButton.tsx';
import { linkTo, type Place, type View } from './place.ts';
import { Sections } from './sections/Sections.tsx';

const TextView = lazy(() => import('./text/TextView.tsx'));
const Playground = lazy(() => import('./text/Playground.tsx'));

const TABS = {
  actions: { sections: 'Sections', aliases: 'Aliases', text: 'Text' },
  filter: { text: 'Text', playground: 'Playground' },
  list: { text: 'Text' },
  devices: { text: 'Text' },
} as const;

interface Props {
  readonly file: RuleFile;
  readonly place: Place;
  /** About all files. */
  readonly diagnostics: readonly Diagnostic[];
}

/** For a link that names no view: the one that can show its line, or mend the file. */
function chooseView({ kind }: RuleFile, text: string, { line, edit }: Place, isBroken: boolean): View {
  if (kind !== 'actions' || isBroken) return 'text';
  if (line === undefined) return 'sections';
  const outline = outlineOf(text);
  const position = positionOfLine(outline, line);
  if (outline.aliases.includes(position)) return 'aliases';
  const found = outline.lines[position];
  const isInSection = outline.sections.some(({ heading, end }) => heading <= position && position < end);
  return isInSection && found && (edit || asSwitchedOn(found).content !== '') ? 'sections' : 'text';
}

function ListHint(): ReactNode {
  return (
    <Text size="sm" c="dimmed" mb="xs">
      One rule a line, as in uBlock Origin: <code>||ads.example.com^</code> blocks a host, <code>@@</code> in front
      makes an exception, and <code>example.com##.banner</code> hides part of a page.
    </Text>
  );
}

function DevicesHint(): ReactNode {
  return (
    <Text size="sm" c="dimmed" mb="xs">
      Each device starts with <code>device NAME</code>. Below it go <code>address</code> lines, and any of{' '}
      <code>preset Medium</code>, <code>inspection off</code>, <code>list URL</code>, <code>no-lists</code> and{' '}
      <code>paused</code>.
    </Text>
  );
}

function OpenFile({ file, draft, place, diagnostics }: Props & { readonly draft: Draft }): ReactNode {
  const { path, kind } = file;
  const { canEdit } = useSession();
  const navigate = useNavigate();
  const { key: visit } = useLocation();
  const own = useMemo(() => diagnostics.filter((each) => each.file === path), [diagnostics, path]);
  const encode = useMemo(() => encoderFor(draft.base.text), [draft.base]);
  // Chosen once for each visit, not as the text changes.
  const view = useMemo(
    () => (place.view && place.view in TABS[kind] ? place.view : chooseView(file, draft.text, place, hasErrors(own))),
    [visit],
  );
  const go: Editing['go'] = (within) => navigate(linkTo({ f: place.f, view, ...within }), { replace: true });
  const commit: Editing['commit'] = (from, text, line) => {
    // The file may have been read again while a form was open.
    const merged = from.text === draft.text ? { text, overlaps: 0 } : mergeTexts(from.text, draft.text, text);
    if (merged.overlaps > 0) toastError('These lines have just changed on disk too. Both versions are in your draft.');
    setText(path, merged.text);
    go({ line });
  };
  // The tabs have no other values than views.
  const show = (next: string | null): void =>
    void navigate(linkTo({ f: place.f, view: next as View, line: place.line }));
  const unlessInDialog = (step: (path: string) => void) => (): void => {
    if (!document.querySelector('[role=dialog]')) step(path);
  };
  useHotkeys([
    ['mod+Z', unlessInDialog(undo)],
    ['mod+shift+Z', unlessInDialog(redo)],
  ]);

  return (
    <EditingContext value={{ path, canEdit, place, diagnostics: own, go, commit, encode }}>
      <Tabs value={view} onChange={show}>
        <Group className="editor-tabs" wrap="nowrap" gap={4}>
          <Tabs.List flex={1} aria-label={`Views of ${file.name}`}>
            {Object.entries(TABS[kind]).map(([name, label]) => (
              <Tabs.Tab key={name} value={name}>
                {label}
              </Tabs.Tab>
            ))}
          </Tabs.List>
          <IconButton
            label="Undo edit"
            icon={IconArrowBackUp}
            disabled={!draft.past.length}
            onClick={() => undo(path)}
          />
          <IconButton
            label="Redo edit"
            icon={IconArrowForwardUp}
            disabled={!draft.future.length}
            onClick={() => redo(path)}
          />
        </Group>
        <Tabs.Panel value={view}>
          {kind === 'list' && <ListHint />}
          {kind === 'devices' && <DevicesHint />}
          {view !== 'text' && <Findings path={path} diagnostics={diagnostics} />}
          <Suspense fallback={<Loading />}>
            {view === 'sections' && <Sections text={draft.text} />}
            {view === 'aliases' && <Aliases text={draft.text} />}
            {view === 'text' && <TextView file={file} text={draft.text} />}
            {view === 'playground' && <Playground text={draft.text} />}
          </Suspense>
          {/* Findings come and go during typing; below the text they do not move it. */}
          {view === 'text' && <Findings path={path} diagnostics={diagnostics} isList={kind === 'list'} />}
        </Tabs.Panel>
      </Tabs>
    </EditingContext>
  );
}

export function FileEditor(props: Props): ReactNode {
  const { draft, error, retry } = useOpenFile(props.file);
  return (
    <>
      {Boolean(error) && <ErrorState error={error} title={`${props.file.name} could not be read`} onRetry={retry} />}
      {draft ? <OpenFile {...props} draft={draft} /> : !error && <Loading />}
    </>
  );
}
