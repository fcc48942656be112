import { Button, type ButtonProps, Group } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { ResponseOf } from '../../shared/api/endpoint.ts';
import { getPresets, setPreset, undoPreset } from '../../shared/api/presets.ts';
import type { PresetName } from '../../shared/rules/presets.ts';
import { call } from '../api/client.ts';
import { useApi } from '../api/query.ts';
import { useSession } from './session.ts';
import { toastWithUndo } from './toasts.tsx';
import { useChange } from './use-change.ts';

export function toastPresetSet(name: PresetName, { presets, undoId }: ResponseOf<typeof setPreset>): void {
  const blocksHttps = presets.find((preset) => preset.name === name)?.blocksHttps;
  toastWithUndo(`The defaults are now ${name}.${blocksHttps ? ' It blocks every HTTPS site.' : ''}`, () =>
    call(undoPreset, { body: { undoId } }),
  );
}

/** Applies one preset in one click, with undo. */
export function PresetButton({ name, ...looks }: { readonly name: PresetName } & ButtonProps): ReactNode {
  const { canEdit } = useSession();
  const { data } = useApi(getPresets);
  const change = useChange(() => call(setPreset, { body: { name } }), {
    onSuccess: (answer) => toastPresetSet(name, answer),
  });
  const isInForce = data?.inForce === name;
  return (
    <Button
      variant={isInForce ? 'filled' : 'default'}
      leftSection={isInForce && <IconCheck size={16} aria-hidden />}
      aria-pressed={isInForce}
      disabled={!canEdit || !data?.defaults}
      onClick={() => isInForce || change.isPending || change.mutate()}
      {...looks}
    >
      Set to {name}
    </Button>
  );
}

/** A button for each preset that the loaded files define, with the one in force marked. */
export function PresetButtons({ size }: Pick<ButtonProps, 'size'>): ReactNode {
  const { data } = useApi(getPresets, undefined, { refetchInterval: 5000 });
  if (!data?.presets.length) return null;
  return (
    <Group gap="xs" role="group" aria-label="Preset">
      {data.presets.map(({ name }) => (
        <PresetButton key={name} name={name} size={size} />
      ))}
    </Group>
  );
}
