import { type ReactNode, use } from 'react';
import { Link } from 'react-router';
import { editorUrl } from '../../shared/api/navigation.ts';
import type { Rule } from '../../shared/rules/actions-compiler.ts';
import { fileName } from '../../shared/text/file-name.ts';
import { SessionContext } from './session.ts';

const EDITABLE_KINDS = ['actions', 'filter', 'list', 'devices'];

/** Where a rule or finding stands: "user.action:4" leading to the editor, a blocklist, or a temporary rule. */
export function SourceLink({ file, line, source }: Pick<Rule, 'file' | 'line' | 'source'>): ReactNode {
  const kind = use(SessionContext)?.files.find(({ path }) => path === file || fileName(path) === file)?.kind;
  if (source === 'temporary') return <span>Temporary rule</span>;
  if (source === 'list' && kind !== 'list') return <Link to="/lists">List: {file}</Link>;
  const label = line > 0 ? `${fileName(file)}:${line}` : fileName(file);
  if (!EDITABLE_KINDS.includes(kind ?? '')) return <span title={file}>{label}</span>;
  return (
    <Link to={editorUrl(file, line)} title={file}>
      {label}
    </Link>
  );
}
