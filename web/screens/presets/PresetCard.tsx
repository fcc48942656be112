import { Anchor, Badge, Card, Group, Modal, Stack, Text, Title } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import type { Presets } from '../../../shared/api/presets.ts';
import { counted } from '../../../shared/text/words.ts';
import { PresetButton } from '../../ui/PresetButtons.tsx';
import { PRESET_CHARACTERS } from '../../ui/preset-characters.ts';
import { ExplainedWord } from './ExplainedWord.tsx';
import { compareActions } from './features.ts';

function WordList({ title, words, filters }: { title: string; words: string[] } & Pick<Presets, 'filters'>): ReactNode {
  if (words.length === 0) return null;
  return (
    <Stack component="section" gap="xs" mb="md" aria-label={title}>
      <Title order={3}>{title}</Title>
      {words.map((word) => (
        <ExplainedWord key={word} word={word} filters={filters} />
      ))}
    </Stack>
  );
}

function describeCounts(on: number, off: number): string {
  if (on > 0 && off > 0) return `Would turn ${counted(on, 'action')} on and ${off} off`;
  if (on > 0) return `Would turn ${counted(on, 'action')} on`;
  return off > 0 ? `Would turn ${counted(off, 'action')} off` : 'Would change only the order of values';
}

interface Props {
  readonly preset: Presets['presets'][number];
  readonly all: Presets;
}

export function PresetCard({ preset, all: { inForce, defaults, filters } }: Props): ReactNode {
  const { name, actions, blocksHttps } = preset;
  const [isOpen, { open, close }] = useDisclosure();
  const isInForce = name === inForce;
  const { on, off } = compareActions(defaults?.actions ?? [], actions);
  return (
    <Card component="section" aria-label={name} bd={isInForce ? '1px solid var(--accent)' : undefined}>
      <Group justify="space-between" mb={6}>
        <Title order={2}>{name}</Title>
        {isInForce && <Badge>In force</Badge>}
      </Group>
      <Text size="sm" c="dimmed" flex={1} mb="sm">
        {PRESET_CHARACTERS[name]}
      </Text>
      {blocksHttps && (
        <Text className="callout warning" size="sm" mb="sm">
          As your files define it, this preset blocks every HTTPS site.
        </Text>
      )}
      {isInForce || !defaults ? (
        <Text size="sm">{counted(actions.length, 'action')} on</Text>
      ) : (
        <Anchor component="button" size="sm" ta="left" onClick={open}>
          {describeCounts(on.length, off.length)}
        </Anchor>
      )}
      <PresetButton name={name} mt="sm" />
      <Modal opened={isOpen} onClose={close} size="lg" title={`What switching to ${name} would change`}>
        <WordList title="Turns on" words={on} filters={filters} />
        <WordList title="Turns off" words={off} filters={filters} />
        <Text size="sm">Only the defaults change. Your own rules and the exceptions for single sites still win.</Text>
      </Modal>
    </Card>
  );
}
