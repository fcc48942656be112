import { Button, Group, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { useWindowVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useLocation } from 'react-router';
import { tokensAt } from '../../../../shared/syntax/edit/aliases.ts';
import { type Outline, outlineOf, positionOfLine } from '../../../../shared/syntax/edit/outline.ts';
import { counted } from '../../../../shared/text/words.ts';
import { EmptyState } from '../../../ui/states.tsx';
import { useEditing } from '../editing.ts';
import { ActionsDialog, AddPatternsDialog, EditPatternDialog, NewSectionDialog } from './dialogs.tsx';
import { type Row, rowsOf } from './rows.ts';
import { SectionRow } from './SectionRow.tsx';

/** In pixels, as in sections.css. Only headings vary. */
const HEIGHTS = { heading: 96, pattern: 32, comment: 24, foot: 48 } as const;
/** The tabs and the bar of unsaved changes cover about this much of the window's edges. */
const COVERED_PIXELS = 90;

interface ListProps {
  readonly outline: Outline;
  readonly rows: readonly Row[];
  readonly markedIndex: number;
}

function RowList({ outline, rows, markedIndex }: ListProps): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const [scrollMargin, setScrollMargin] = useState(0);
  const isLaidOut = scrollMargin > 0;
  const { key: visit } = useLocation();
  const virtualizer = useWindowVirtualizer({
    // Laying out all rows is the costly part, and is done anew when the margin changes.
    count: isLaidOut ? rows.length : 0,
    estimateSize: (index) => HEIGHTS[rows[index]?.kind ?? 'pattern'],
    // A measured height is remembered under the key, which must not pass to another kind of row after an edit.
    getItemKey: useCallback(
      (index: number) => (rows[index]?.kind === 'pattern' ? index : `${rows[index]?.kind}${index}`),
      [rows],
    ),
    overscan: 12,
    scrollMargin,
    useFlushSync: false,
  });
  // What stands above the list can change with any render.
  useLayoutEffect(() => setScrollMargin(Math.round((list.current?.getBoundingClientRect().top ?? 0) + window.scrollY)));
  // Once for each visit, not as rows shift.
  useEffect(() => {
    if (markedIndex < 0 || !isLaidOut) return;
    const { top = -1 } = list.current?.querySelector('[aria-current=true]')?.getBoundingClientRect() ?? {};
    if (top >= 0 && top < window.innerHeight - COVERED_PIXELS) return;
    virtualizer.scrollToIndex(markedIndex, { align: 'center' });
  }, [visit, isLaidOut]);

  const items = virtualizer.getVirtualItems();
  return (
    <div ref={list} className="rows" style={{ height: virtualizer.getTotalSize() }}>
      <div style={{ transform: `translateY(${(items[0]?.start ?? 0) - scrollMargin}px)` }}>
        {items.map(({ key, index }) => {
          const row = rows[index];
          return (
            <div key={key} data-index={index} ref={virtualizer.measureElement}>
              {row && <SectionRow outline={outline} row={row} isMarked={index === markedIndex} />}
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** The dialog that the address asks for. */
function OpenDialog({ outline, row }: { readonly outline: Outline; readonly row?: Row }): ReactNode {
  const { edit } = useEditing().place;
  if (edit === 'new') return <NewSectionDialog outline={outline} section={row?.section} />;
  if (!row) return null;
  const { section, position } = row;
  if (edit === 'actions' && tokensAt(outline, section.heading)) {
    return <ActionsDialog outline={outline} section={section} />;
  }
  if (section.isOff) return null;
  if (edit === 'patterns') return <AddPatternsDialog outline={outline} section={section} />;
  return edit === 'pattern' && row.kind === 'pattern' && <EditPatternDialog outline={outline} position={position} />;
}

export function Sections({ text }: { readonly text: string }): ReactNode {
  const { canEdit, place, go } = useEditing();
  const outline = useMemo(() => outlineOf(text), [text]);
  const rows = useMemo(() => rowsOf(outline), [outline]);
  const patternCount = useMemo(() => rows.filter(({ kind }) => kind === 'pattern').length, [rows]);
  const markedIndex = useMemo(() => {
    const position = positionOfLine(outline, place.line ?? 0);
    return rows.findLastIndex((row) => row.kind !== 'foot' && row.position <= position);
  }, [outline, rows, place.line]);
  const newSection = canEdit && (
    <Button leftSection={<IconPlus size={16} aria-hidden />} onClick={() => go({ edit: 'new' })}>
      New section
    </Button>
  );
  return (
    <>
      {rows.length === 0 ? (
        <EmptyState title="No sections yet" action={newSection}>
          A section says what to do, such as block or allow, and lists the sites to do it on.
        </EmptyState>
      ) : (
        <>
          <Group justify="space-between" gap="xs" mb="sm">
            <Text size="sm" c="dimmed">
              {counted(outline.sections.length, 'section')} with {counted(patternCount, 'pattern')}. Where two disagree,
              the lower one wins.
            </Text>
            {newSection}
          </Group>
          <RowList outline={outline} rows={rows} markedIndex={markedIndex} />
        </>
      )}
      {canEdit && <OpenDialog outline={outline} row={rows[markedIndex]} />}
    </>
  );
}
