import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PageRuleNote, PageRulesReport } from '../../shared/api/page-rules.ts';
import { USER_LIST } from '../../shared/syntax/subscriptions.ts';
import { counted } from '../../shared/text/words.ts';
import { SourceLink } from './SourceLink.tsx';

const KINDS: Readonly<Record<PageRuleNote['kind'], string>> = {
  hide: 'Hiding',
  style: 'Style',
  procedural: 'Procedural',
  scriptlet: 'Scriptlet',
  html: 'HTML filter',
  header: 'Header',
};

function Place({ file, line }: Pick<PageRuleNote, 'file' | 'line'>): ReactNode {
  return (
    <>
      <SourceLink file={file} line={line} source="list" />
      {file !== USER_LIST && `, line ${line}`}
    </>
  );
}

/** The lists' rules that act in one page. */
export function PageRuleList({ off, rules, omitted, generic, lifted }: PageRulesReport): ReactNode {
  const isEmpty = rules.length + generic.length + lifted.length === 0;
  if (isEmpty) return <span className={off ? undefined : 'dim'}>{off ?? 'No list has a rule for this page.'}</span>;
  return (
    <Stack gap="xs" className="wrapping">
      {off && <div>{off}</div>}
      <ul className="findings">
        {rules.map((rule) => (
          <li key={`${rule.file}:${rule.line}`}>
            <code>{rule.text}</code>
            <div className="dim">
              {KINDS[rule.kind]} · <Place {...rule} />
            </div>
          </li>
        ))}
        {omitted !== undefined && <li>And {counted(omitted, 'more rule')}, which the tracer shows.</li>}
        {generic.map(({ file, count }) => (
          <li key={file}>
            {counted(count, 'generic hiding rule')} from <SourceLink file={file} line={0} source="list" />
          </li>
        ))}
        {lifted.map(({ rule, by }) => (
          <li key={`lifted ${rule.file}:${rule.line}`} className="dim">
            <s>
              <code>{rule.text}</code>
            </s>
            <div>
              <Place {...rule} /> · lifted by <Place {...by} />
            </div>
          </li>
        ))}
      </ul>
    </Stack>
  );
}
