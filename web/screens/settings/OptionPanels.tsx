// What the log keeps, and time limits.

import { Button, Radio, Stack, TextInput } from '@mantine/core';
import type { UseMutationResult } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { type Options, type Saved, type ShownSettings, setOptions } from '../../../shared/api/settings.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import { SettingsForm } from '../../ui/settings/SettingsForm.tsx';
import { useSave } from '../../ui/settings/use-save.ts';

const LOG_CHOICES: readonly [Options['requestLog'], label: string, description: string][] = [
  ['none', 'Nothing', 'Only totals reach the disk. The live log still shows recent requests.'],
  ['blocked', 'Blocked requests', 'Enough to see later what a rule has stopped.'],
  ['all', 'All requests', 'This is a history of everyone’s browsing.'],
];

const TIME_LIMITS = [
  ['socketTimeout', 'Silent connections', 'Given up after this long. 0 waits for ever.', 0],
  ['keepAliveTimeout', 'Idle connections', 'Kept open this long for the next request. 0 closes them at once.', 0],
  ['filterTimeout', 'Filtering one page', 'After this long, it passes unfiltered.', 1],
] as const;

/** A number field that was emptied holds NaN. */
interface Draft {
  readonly shown: Options;
  readonly save: UseMutationResult<Saved, Error, void>;
  readonly button: ReactNode;
  update(changes: Partial<Options>): void;
}

/** Only what was typed is held here, so the rest follows the file, also after an undo. */
function useDraft({ options, canEdit }: ShownSettings, label: string): Draft {
  const [typed, setTyped] = useState<Partial<Options>>({});
  const save = useSave(() => call(setOptions, { body: typed }), { showsError: true });
  // By then the settings have been read again, so the old values do not show for a moment.
  useEffect(() => {
    if (save.isSuccess) setTyped({});
  }, [save.isSuccess]);
  const button = (
    <Button type="submit" size="xs" variant={Object.keys(typed).length > 0 ? 'filled' : 'default'} disabled={!canEdit}>
      {label}
    </Button>
  );
  return { shown: { ...options, ...typed }, save, button, update: (changes) => setTyped({ ...typed, ...changes }) };
}

interface NumberProps {
  readonly label: string;
  readonly description?: string;
  readonly unit: string;
  readonly range: readonly [min: number, max: number];
  readonly value: number;
  readonly disabled: boolean;
  readonly onChange: (value: number) => void;
}

function NumberField({ unit, range: [min, max], value, onChange, label, ...props }: NumberProps): ReactNode {
  return (
    <TextInput
      {...props}
      label={`${label}, in ${unit}`}
      type="number"
      min={min}
      max={max}
      required
      withAsterisk={false}
      classNames={{ wrapper: 'settings-number' }}
      value={Number.isNaN(value) ? '' : value}
      onChange={(event) => onChange(event.currentTarget.valueAsNumber)}
    />
  );
}

export function LogPanel(settings: ShownSettings): ReactNode {
  const { canEdit, options } = settings;
  const { shown, update, save, button } = useDraft(settings, 'Save the log’s settings');
  return (
    <Panel title="Request log">
      <SettingsForm save={save} buttons={button}>
        <Radio.Group
          label="Keep on disk"
          value={shown.requestLog}
          onChange={(value) => update({ requestLog: LOG_CHOICES.find(([choice]) => choice === value)?.[0] })}
        >
          <Stack gap="xs" mt={6}>
            {LOG_CHOICES.map(([choice, label, description]) => (
              <Radio key={choice} value={choice} label={label} description={description} disabled={!canEdit} />
            ))}
          </Stack>
        </Radio.Group>
        <NumberField
          label="For how long"
          unit="days"
          range={[1, 3650]}
          disabled={!canEdit}
          value={shown.requestLogRetentionDays}
          onChange={(requestLogRetentionDays) => update({ requestLogRetentionDays })}
        />
        {shown.requestLogRetentionDays < options.requestLogRetentionDays && (
          <p className="callout warning settings-note" role="status">
            Older requests and totals are erased when you save. Undo does not bring them back.
          </p>
        )}
      </SettingsForm>
    </Panel>
  );
}

export function TimeLimitsPanel(settings: ShownSettings): ReactNode {
  const { shown, update, save, button } = useDraft(settings, 'Save the time limits');
  return (
    <Panel title="Time limits">
      <SettingsForm save={save} buttons={button}>
        {TIME_LIMITS.map(([key, label, description, min]) => (
          <NumberField
            key={key}
            label={label}
            description={description}
            unit="seconds"
            range={[min, 2_000_000]}
            disabled={!settings.canEdit}
            value={shown[key]}
            onChange={(seconds) => update({ [key]: seconds })}
          />
        ))}
      </SettingsForm>
    </Panel>
  );
}
