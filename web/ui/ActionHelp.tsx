import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { ACTIONS, type ActionName } from '../../shared/actions/catalogue.ts';

function RiskBadge({ name }: { readonly name: ActionName }): ReactNode {
  const { level } = ACTIONS[name].risk;
  return <span className={`badge ${level}`}>{level} risk</span>;
}

/** What an action does and what it can break, in plain words. */
export function ActionHelp({ name }: { readonly name: ActionName }): ReactNode {
  const { help, risk } = ACTIONS[name];
  return (
    <Text component="div" size="sm" c="dimmed" fw={400}>
      {help} <RiskBadge name={name} /> {risk.note}
    </Text>
  );
}
