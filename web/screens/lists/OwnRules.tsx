import { Button, Text } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { ListStatus } from '../../../shared/api/lists.ts';
import { editorUrl } from '../../../shared/api/navigation.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSession } from '../../ui/session.ts';
import { describeRules } from './describe.ts';
import { ListMarks } from './ListMarks.tsx';
import { ListSwitch } from './ListRow.tsx';
import { SkippedLines } from './SkippedLines.tsx';

export function OwnRules({ list }: { readonly list: ListStatus }): ReactNode {
  const { canEdit } = useSession();
  const { name, isOn } = list;
  return (
    <Panel title="Your own rules">
      <div className="lists-row lists-only-row">
        <ListSwitch list={list} />
        <Button
          component={Link}
          to={editorUrl(name)}
          variant="default"
          size="xs"
          aria-label={`${canEdit ? 'Edit' : 'View'} ${name}`}
          leftSection={<IconPencil size={16} aria-hidden />}
        >
          {canEdit ? 'Edit' : 'View'}
        </Button>
        <Text className="lists-details" size="sm">
          {describeRules(list) ?? (isOn && 'No rules yet. Write them as in an Adblock Plus or uBlock Origin list.')}
        </Text>
        <ListMarks list={list} />
        <SkippedLines list={list} />
      </div>
    </Panel>
  );
}
