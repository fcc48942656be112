import { Checkbox, Group, SegmentedControl, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { ACTIONS, type ActionName } from '../../../../shared/actions/catalogue.ts';
import { applyChange } from '../../../../shared/actions/changes.ts';
import { type ActionSetting, isAliasToken } from '../../../../shared/syntax/edit/action-settings.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { ActionHelp } from '../../../ui/ActionHelp.tsx';
import type { ActionFormState } from './use-action-form.ts';
import { ValueInput } from './ValueInput.tsx';
import { ValueList } from './ValueList.tsx';

const MODES = [
  { value: 'on', label: 'On' },
  { value: 'off', label: 'Off' },
  { value: 'unchanged', label: 'Unchanged' },
] as const;

interface Props {
  readonly name: ActionName;
  readonly form: ActionFormState;
}

function Values({ name, form }: Props): ReactNode {
  const { kind, parameter } = ACTIONS[name];
  const setting = form.settingOf(name);
  const { mode, values, removed, replaces } = setting;
  const change = (part: Partial<ActionSetting>): void => form.set(name, { ...setting, ...part });
  if (!parameter || mode === 'unchanged') return null;
  if (kind !== 'multi') {
    if (mode === 'off') return null;
    return (
      <ValueInput
        name={name}
        label={parameter.label}
        value={values[0] ?? ''}
        onChange={(value) => change({ values: [value] })}
      />
    );
  }
  const turnsOff = (
    <ValueList
      name={name}
      title={mode === 'on' ? 'Turn off' : 'Turn off only these (with none, all are turned off)'}
      addLabel={`${parameter.label} to turn off`}
      values={removed}
      onChange={(list) => change({ removed: list })}
    />
  );
  if (mode === 'off') return turnsOff;
  return (
    <>
      <ValueList
        name={name}
        title="Turn on, in this order"
        addLabel={`${parameter.label} to turn on`}
        isOrdered
        values={values}
        onChange={(list) => change({ values: list })}
      />
      {!replaces && turnsOff}
      <Checkbox
        label="Turn off all that earlier sections turned on"
        checked={replaces}
        onChange={(event) => change({ replaces: event.currentTarget.checked })}
      />
    </>
  );
}

function AliasNote({ name, form: { tokens, aliases } }: Props): ReactNode {
  const setters = tokens.filter((token) => isAliasToken(token, aliases));
  const alias = setters.findLast(({ word }) => aliases.get(word.toLowerCase())?.has(name));
  const change = alias && aliases.get(alias.word.toLowerCase())?.get(name);
  if (!alias || !change) return null;
  const what = change.type === 'edit' ? bytesToText([...change.add, ...change.remove].join(', ')) : 'this';
  const state = applyChange(undefined, change) ? 'on' : 'off';
  const isMixed = change.type === 'edit' && change.add.length > 0 && change.remove.length > 0;
  return (
    <Text size="sm" c="var(--info)">
      The alias {bytesToText(alias.word)} {isMixed ? `sets ${what}` : `turns ${what} ${state}`}.
    </Text>
  );
}

/** One action: on, off or unchanged, and its values. All that it knows comes from the catalogue. */
export function ActionRow({ name, form }: Props): ReactNode {
  const setting = form.settingOf(name);
  return (
    <Stack className="action-row" gap={6} role="group" aria-label={name}>
      <Group justify="space-between" gap="xs">
        <span>
          <code className="action-name">{name}</code>{' '}
          {ACTIONS[name].legacy && <span className="badge">Privoxy 3.0.6</span>}
        </span>
        <SegmentedControl
          size="xs"
          aria-label={`State of ${name}`}
          data={[...MODES]}
          color={{ on: 'green', off: 'red', unchanged: undefined }[setting.mode]}
          value={setting.mode}
          onChange={(mode) => form.set(name, { ...setting, mode })}
        />
      </Group>
      <ActionHelp name={name} />
      <AliasNote name={name} form={form} />
      <Values name={name} form={form} />
    </Stack>
  );
}
