import { IconPlus, IconTrash } from '@tabler/icons-react';
import { memo, type ReactNode } from 'react';
import { asSwitchedOn, type Outline } from '../../../../shared/syntax/edit/outline.ts';
import { removePattern } from '../../../../shared/syntax/edit/patterns.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { useEditing } from '../editing.ts';
import { judgePattern } from './judge-pattern.ts';
import { commentText, type Row } from './rows.ts';
import { SectionHeading } from './SectionHeading.tsx';

interface Props {
  readonly outline: Outline;
  readonly row: Row;
}

const TRASH = <IconTrash size={16} aria-hidden />;

// Rows come and go by the dozen during scrolling, so they are plain elements.
function Content({ outline, row: { kind, section, position } }: Props): ReactNode {
  const { canEdit, commit, go } = useEditing();
  const isEditable = canEdit && !section.isOff;
  if (kind === 'heading') return <SectionHeading outline={outline} section={section} />;
  if (kind === 'foot') {
    const add = (): void => go({ line: outline.lines[section.heading]?.number, edit: 'patterns' });
    return (
      isEditable && (
        <button type="button" className="row-add" onClick={add}>
          <IconPlus size={14} aria-hidden /> Add patterns
        </button>
      )
    );
  }
  const written = outline.lines[position];
  if (!written) return null;
  const { number, raw, content } = section.isOff ? asSwitchedOn(written) : written;
  const lineNumber = <span className="line-number">{number}</span>;
  if (kind === 'comment') {
    return (
      <>
        {lineNumber}
        <span className="row-comment"># {commentText(raw)}</span>
      </>
    );
  }
  const pattern = bytesToText(content);
  const { level, words } = judgePattern(content);
  return (
    <>
      {lineNumber}
      <button
        type="button"
        className="row-pattern"
        title={words}
        disabled={!isEditable}
        onClick={() => go({ line: number, edit: 'pattern' })}
      >
        <code>{pattern}</code>
        <span data-level={level}>{words}</span>
      </button>
      {isEditable && (
        <button
          type="button"
          className="row-remove"
          aria-label={`Remove ${pattern}`}
          onClick={() => commit(outline, removePattern(outline, position))}
        >
          {TRASH}
        </button>
      )}
    </>
  );
}

export const SectionRow = memo(function SectionRow({ isMarked, ...props }: Props & { isMarked: boolean }): ReactNode {
  const { kind, section } = props.row;
  return (
    <div className="row" data-kind={kind} data-off={section.isOff} aria-current={isMarked}>
      <Content {...props} />
    </div>
  );
});
