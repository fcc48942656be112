import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { getCheck } from '../../../shared/api/check.ts';
import { useApi } from '../../api/query.ts';
import { Diagnostics } from '../../ui/Diagnostics.tsx';
import { Panel } from '../../ui/Panel.tsx';

/** What `privet check` finds. Nothing shows while it finds nothing. */
export function CheckFindings(): ReactNode {
  const { data } = useApi(getCheck, undefined, { refetchInterval: 5000 });
  if (!data?.findings.length) return null;
  const { met, total } = data.expectations;
  return (
    <Panel title="Rule check">
      <Text size="sm" mb="xs">
        The rules are in force, but these lines may not do what was meant.
        {total > 0 && ` Expectations met: ${met} of ${total}.`}
      </Text>
      <Diagnostics diagnostics={data.findings} />
    </Panel>
  );
}
