import { Checkbox, Group, NativeSelect, Radio, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { addRoutes, changeRoute, type Saved, type ShownRoute } from '../../../shared/api/settings.ts';
import { call } from '../../api/client.ts';
import { SettingsDialogForm } from '../../ui/settings/SettingsForm.tsx';
import { useSave } from '../../ui/settings/use-save.ts';
import { HopFields } from './HopFields.tsx';
import { RouteTest } from './RouteTest.tsx';
import { ALL_SITES, draftOf, type Kind, PROTOCOL_NAMES, type RouteDraft, routeOf } from './route-draft.ts';

const KINDS: readonly [Kind, string][] = [
  ['parent', 'Parent proxy'],
  ['socks', 'SOCKS'],
  ['tor', 'Tor'],
  ['direct', 'Direct'],
];
const SOCKS_VERSIONS = ['socks5', 'socks4a', 'socks4'] as const;

/** A saved route, and the state of the file in which it was read. */
export interface Edited {
  readonly route: ShownRoute;
  readonly revision: string;
}

interface FieldsProps {
  readonly draft: RouteDraft;
  readonly update: (changes: Partial<RouteDraft>) => void;
}

function send(draft: RouteDraft, edited: Edited | undefined): Promise<Saved> {
  const route = routeOf(draft);
  const pattern = draft.isForAllSites ? ALL_SITES : draft.patterns.trim();
  if (!edited) return call(addRoutes, { body: { patterns: pattern.split(/,?\s+/), route } });
  return call(changeRoute, { body: { revision: edited.revision, line: edited.route.line, pattern, route } });
}

function Sites({ draft, update, isNew }: FieldsProps & { readonly isNew: boolean }): ReactNode {
  return (
    <>
      <Radio.Group
        label="For"
        value={draft.isForAllSites ? 'all' : 'some'}
        onChange={(value) => update({ isForAllSites: value === 'all' })}
      >
        <Group mt={4}>
          <Radio value="all" label="All sites" />
          <Radio value="some" label="Some sites" />
        </Group>
      </Radio.Group>
      {!draft.isForAllSites && (
        <TextInput
          label={isNew ? 'Patterns' : 'Pattern'}
          description={`A dot in front takes in the subdomains.${isNew ? ' Put spaces between several.' : ''}`}
          placeholder=".example.com"
          required
          withAsterisk={false}
          autoCapitalize="off"
          spellCheck={false}
          value={draft.patterns}
          onChange={(event) => update({ patterns: event.currentTarget.value })}
        />
      )}
    </>
  );
}

function Servers({ draft, update }: FieldsProps): ReactNode {
  const { kind, isChained, protocol } = draft;
  const hasSocks = kind === 'socks' || kind === 'tor';
  return (
    <>
      {kind === 'socks' && (
        <HopFields legend="SOCKS server" hop={draft.socks} onChange={(socks) => update({ socks })}>
          <NativeSelect
            label="Version"
            description={protocol === 'socks4' && 'With SOCKS 4, this machine looks the sites’ names up itself.'}
            data={SOCKS_VERSIONS.map((value) => ({ value, label: PROTOCOL_NAMES[value] }))}
            value={protocol}
            onChange={(event) => update({ protocol: SOCKS_VERSIONS[event.currentTarget.selectedIndex] })}
          />
        </HopFields>
      )}
      {kind === 'tor' && (
        <HopFields legend="Tor" hop={draft.tor} onChange={(tor) => update({ tor })} offersLogin={false}>
          <Text size="sm" c="dimmed">
            Tor must be running. Its port is 9050, and Tor Browser’s is 9150. It cannot reach your own network.
          </Text>
        </HopFields>
      )}
      {hasSocks && (
        <Checkbox
          label="Then through a parent proxy"
          checked={isChained}
          onChange={(event) => update({ isChained: event.currentTarget.checked })}
        />
      )}
      {(kind === 'parent' || (hasSocks && isChained)) && (
        <HopFields legend="Parent proxy" hop={draft.parent} onChange={(parent) => update({ parent })} />
      )}
    </>
  );
}

export function RouteForm({ edited, onDone }: { readonly edited?: Edited; readonly onDone: () => void }): ReactNode {
  const [draft, setDraft] = useState(() => draftOf(edited?.route));
  const save = useSave(() => send(draft, edited), { onSaved: onDone, showsError: true });
  const update = (changes: Partial<RouteDraft>): void => setDraft({ ...draft, ...changes });
  return (
    <SettingsDialogForm save={save} saveLabel="Save the route" onCancel={onDone}>
      <Sites draft={draft} update={update} isNew={!edited} />
      <Radio.Group
        label="Way"
        value={draft.kind}
        onChange={(value) => update({ kind: KINDS.find(([kind]) => kind === value)?.[0] })}
      >
        <Group mt={4}>
          {KINDS.map(([kind, label]) => (
            <Radio key={kind} value={kind} label={label} />
          ))}
        </Group>
      </Radio.Group>
      <Servers draft={draft} update={update} />
      <RouteTest route={routeOf(draft)} line={edited?.route.line} />
    </SettingsDialogForm>
  );
}
