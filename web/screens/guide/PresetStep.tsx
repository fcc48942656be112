import { Button, Group, Radio, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { setGuideAnswers } from '../../../shared/api/guide.ts';
import { setPreset } from '../../../shared/api/presets.ts';
import type { PresetName } from '../../../shared/rules/presets.ts';
import { call } from '../../api/client.ts';
import { toastPresetSet } from '../../ui/PresetButtons.tsx';
import { PRESET_CHARACTERS } from '../../ui/preset-characters.ts';
import { useSession } from '../../ui/session.ts';
import { useChange } from '../../ui/use-change.ts';
import type { StepProps } from './step-props.ts';

export function PresetStep({ facts: { presets: all, answers } }: StepProps): ReactNode {
  const { canEdit } = useSession();
  const [picked, pick] = useState<PresetName>();
  const choose = useChange(async (name: PresetName) => {
    if (name !== all.inForce) toastPresetSet(name, await call(setPreset, { body: { name } }));
    await call(setGuideAnswers, { body: { ...answers, isPresetChosen: true } });
  });
  if (all.presets.length === 0 || !all.defaults) {
    return (
      <Text>
        Your files have no presets to switch between. <Link to="/presets">Presets</Link> says what they lack.
      </Text>
    );
  }
  const choice = picked ?? all.inForce;
  const isKept = choice === all.inForce;
  return (
    <>
      <Radio.Group aria-label="Preset" value={choice ?? null} onChange={pick}>
        <Stack gap="sm">
          {all.presets.map(({ name, blocksHttps }) => (
            <Radio
              key={name}
              value={name}
              label={<strong>{name}</strong>}
              description={
                blocksHttps ? 'As your files define it, it blocks every HTTPS site.' : PRESET_CHARACTERS[name]
              }
            />
          ))}
        </Stack>
      </Radio.Group>
      <Group>
        {choice && (
          <Button disabled={!canEdit && !isKept} loading={choose.isPending} onClick={() => choose.mutate(choice)}>
            {isKept ? 'Keep' : 'Use'} {choice}
          </Button>
        )}
        <Link to="/presets">Compare them</Link>
      </Group>
    </>
  );
}
