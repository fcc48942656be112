import { Chip, Group, Input, Stack, Text, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { ACTION_NAMES, ACTIONS, type ActionName } from '../../../../shared/actions/catalogue.ts';
import { ACTION_GROUPS } from '../../../../shared/actions/definition.ts';
import { actionOf, isAliasToken } from '../../../../shared/syntax/edit/action-settings.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { ActionChips } from './ActionChips.tsx';
import { ActionRow } from './ActionRow.tsx';
import { describeActions } from './describe-actions.ts';
import type { ActionFormState } from './use-action-form.ts';

interface Props {
  readonly form: ActionFormState;
}

function AliasPicker({ form: { aliases, tokens, setAliases } }: Props): ReactNode {
  const names = [...aliases.keys()].filter((word) => isAliasToken({ word }, aliases));
  if (names.length === 0) return null;
  const chosen = tokens.filter((token) => isAliasToken(token, aliases)).map(({ word }) => word.toLowerCase());
  return (
    <Input.Wrapper label="Aliases" labelElement="div" description="Ready-made sets of actions from this file.">
      <Chip.Group multiple value={chosen} onChange={setAliases}>
        <Group gap={6} mt={6} role="group" aria-label="Aliases">
          {names.map((word) => (
            <Chip key={word} value={word} size="xs" wrapperProps={{ title: describeActions([{ word }], aliases) }}>
              {bytesToText(word)}
            </Chip>
          ))}
        </Group>
      </Chip.Group>
    </Input.Wrapper>
  );
}

interface GroupProps extends Props {
  readonly title: string;
  readonly names: readonly ActionName[];
  readonly startsOpen: boolean;
}

function ActionGroup({ form, title, names, startsOpen }: GroupProps): ReactNode {
  const [isOpen, setIsOpen] = useState(startsOpen);
  if (names.length === 0) return null;
  const setCount = names.filter((name) => form.settingOf(name).mode !== 'unchanged').length;
  return (
    <details className="action-group" open={isOpen} onToggle={(event) => setIsOpen(event.currentTarget.open)}>
      <summary>
        {title} {setCount > 0 && <span className="badge good">{setCount} set</span>}
      </summary>
      {isOpen && names.map((name) => <ActionRow key={name} name={name} form={form} />)}
    </details>
  );
}

function isFound(name: ActionName, search: string): boolean {
  const { group, help } = ACTIONS[name];
  const about = `${name} ${group} ${help}`.toLowerCase();
  return search.split(/\s+/).every((word) => about.includes(word));
}

/** Every action of the catalogue, those that the list already sets first. */
export function ActionForm({ form }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const search = typed.trim().toLowerCase();
  const inUse = [...new Set(form.initial.flatMap((token) => actionOf(token, form.aliases) ?? []))];
  const found = ACTION_NAMES.filter((name) => isFound(name, search));
  // "block" is the action that most people come for.
  const unused = found
    .filter((name) => !inUse.includes(name))
    .sort((a, b) => Number(b === 'block') - Number(a === 'block'));
  return (
    <Stack gap="sm">
      <AliasPicker form={form} />
      <TextInput
        type="search"
        label="Actions"
        description="“Unchanged” leaves an action as earlier sections have set it."
        placeholder="Find an action, such as cookies"
        leftSection={<IconSearch size={16} aria-hidden />}
        value={typed}
        onChange={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <div key={search === '' ? 'browsing' : 'searching'}>
        <ActionGroup form={form} title="In use here" names={inUse.filter((name) => found.includes(name))} startsOpen />
        {ACTION_GROUPS.map((group, index) => (
          <ActionGroup
            key={group}
            form={form}
            title={group}
            names={unused.filter((name) => ACTIONS[name].group === group)}
            startsOpen={search !== '' || (index === 0 && form.initial.length === 0)}
          />
        ))}
        {found.length === 0 && <Text c="dimmed">No action has to do with “{typed}”.</Text>}
      </div>
    </Stack>
  );
}

/** What the form comes to so far. */
export function ActionSummary({ form: { tokens, aliases } }: Props): ReactNode {
  return (
    <div>
      <ActionChips tokens={tokens} aliases={aliases} most={3} />
      <Text size="sm" c="dimmed" lineClamp={1} mt={4}>
        {describeActions(tokens, aliases)}
      </Text>
    </div>
  );
}
