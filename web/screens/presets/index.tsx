import { Alert, Button, Card, SimpleGrid, Stack } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { editorUrl } from '../../../shared/api/navigation.ts';
import { getPresets, type Presets } from '../../../shared/api/presets.ts';
import { useApi } from '../../api/query.ts';
import { DifferingDevices } from '../../ui/devices/DifferingDevices.tsx';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { EmptyState, QueryState, ReadOnlyNotice } from '../../ui/states.tsx';
import { Comparison } from './Comparison.tsx';
import { PresetCard } from './PresetCard.tsx';

function DefaultsNote({ defaults, inForce }: Presets): ReactNode {
  if (inForce) return null;
  if (!defaults) {
    return (
      <Alert color="yellow" role="note" title="There are no defaults to set">
        A preset is written into the first section whose only pattern is <code>/</code>, in default.action or
        match-all.action. Add such a section to switch presets.
      </Alert>
    );
  }
  return (
    <Alert color="blue" role="note" title="Your defaults are Custom">
      The actions at <SourceLink file={defaults.file} line={defaults.line} /> match no preset. A switch replaces them,
      and can be undone.
    </Alert>
  );
}

function Choices(all: Presets): ReactNode {
  if (all.presets.length === 0) {
    return (
      <Card>
        <EmptyState title="The loaded files define no presets">
          A preset is a section with the pattern <code>standard.Cautious</code>, <code>standard.Medium</code> or{' '}
          <code>standard.Advanced</code>. Privet's own are in standard.action.
        </EmptyState>
      </Card>
    );
  }
  return (
    <Stack>
      <DefaultsNote {...all} />
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        {all.presets.map((preset) => (
          <PresetCard key={preset.name} preset={preset} all={all} />
        ))}
      </SimpleGrid>
      <Comparison {...all} />
    </Stack>
  );
}

export default function PresetsScreen(): ReactNode {
  const presets = useApi(getPresets);
  const defaults = presets.data?.defaults;
  return (
    <>
      <PageHeading title="Presets" description="What Privet does on every site, unless a rule says otherwise.">
        {defaults && (
          <Button
            component={Link}
            to={`${editorUrl(defaults.file, defaults.line)}&edit=actions`}
            variant="default"
            leftSection={<IconAdjustmentsHorizontal size={18} aria-hidden />}
          >
            Fine-tune each action
          </Button>
        )}
      </PageHeading>
      <ReadOnlyNotice />
      <DifferingDevices aspect="preset" />
      <QueryState query={presets}>{(all) => <Choices {...all} />}</QueryState>
    </>
  );
}
