import { SegmentedControl, Table, Text, VisuallyHidden } from '@mantine/core';
import { IconCheck, IconMinus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Presets } from '../../../shared/api/presets.ts';
import { Panel } from '../../ui/Panel.tsx';
import { ExplainedWord } from './ExplainedWord.tsx';
import { describeFeature, featuresOf } from './features.ts';
import classes from './presets.module.css';

interface Row {
  readonly key: string;
  readonly heading: ReactNode;
  readonly valueIn: (actions: readonly string[]) => string | undefined;
}

function featureRows(sets: readonly string[][]): Row[] {
  return featuresOf(sets).map((feature) => ({
    key: feature.label,
    heading: feature.label,
    valueIn: (actions) => describeFeature(feature, actions),
  }));
}

function actionRows(sets: readonly string[][], filters: Presets['filters']): Row[] {
  return [...new Set(sets.flat())].sort().map((word) => ({
    key: word,
    heading: <ExplainedWord word={word} filters={filters} />,
    valueIn: (actions) => (actions.includes(word) ? 'Yes' : undefined),
  }));
}

function Value({ value = 'No' }: { readonly value: string | undefined }): ReactNode {
  if (value !== 'Yes' && value !== 'No') return <span className={classes.value}>{value}</span>;
  return (
    <>
      {value === 'Yes' ? (
        <IconCheck size={18} color="var(--accent)" aria-hidden />
      ) : (
        <IconMinus size={14} color="var(--faint)" aria-hidden />
      )}
      <VisuallyHidden>{value}</VisuallyHidden>
    </>
  );
}

/** The presets side by side, and custom defaults beside them. Every cell is read from the loaded actions. */
export function Comparison({ presets, defaults, inForce, filters }: Presets): ReactNode {
  const [view, setView] = useState('In brief');
  const columns = defaults && !inForce ? [...presets, { name: 'Custom', actions: defaults.actions }] : presets;
  const sets = columns.map(({ actions }) => actions);
  const rows = view === 'In brief' ? featureRows(sets) : actionRows(sets, filters);
  const marked = (name: string): string | undefined => (name === (inForce ?? 'Custom') ? classes.inForce : undefined);
  return (
    <Panel
      title="Side by side"
      aside={
        <SegmentedControl
          size="xs"
          aria-label="Detail"
          data={['In brief', 'Every action']}
          value={view}
          onChange={setView}
        />
      }
    >
      <Table className={classes.table}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>{view === 'In brief' ? 'Feature' : 'Action'}</Table.Th>
            {columns.map(({ name }) => (
              <Table.Th key={name} className={marked(name)}>
                {name}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map(({ key, heading, valueIn }) => (
            <Table.Tr key={key}>
              <Table.Th scope="row" fw={400}>
                {heading}
              </Table.Th>
              {columns.map(({ name, actions }) => (
                <Table.Td key={name} className={marked(name)}>
                  <Value value={valueIn(actions)} />
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      <Text size="sm" c="dimmed" mt="md">
        Ad and tracking hosts are blocked by the rules and blocklists, whichever preset is in force. On HTTPS sites,
        pages, cookies and headers are changed only where the host is inspected.
      </Text>
    </Panel>
  );
}
