import { Button, Checkbox, Group } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { type ListStatus, markList, switchList, updateLists } from '../../../shared/api/lists.ts';
import { RECOMMENDED_LISTS, UBLOCK_LISTS, type WellKnownList } from '../../../shared/api/well-known-lists.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { isInForce, subscriptionTo } from '../../ui/protection/steps.ts';
import { useSession } from '../../ui/session.ts';
import { subscribeToAll } from '../../ui/subscribe-to-all.ts';
import { useChange } from '../../ui/use-change.ts';
import type { StepProps } from './step-props.ts';

function Standing({ list }: { readonly list: ListStatus | undefined }): ReactNode {
  if (!list) return null;
  if (!list.isOn) return <span className="badge">Switched off</span>;
  if (list.rules) return <span className="badge good">{counted(list.rules.network + list.rules.hiding, 'rule')}</span>;
  if (list.isUpdating || list.problem === undefined) return <span className="badge notice">Downloading</span>;
  return <span className="guide-problem">{list.problem}</span>;
}

async function putInForce(wanted: readonly WellKnownList[], lists: readonly ListStatus[]): Promise<void> {
  for (const { source, isOn } of wanted.flatMap((known) => subscriptionTo(known, lists) ?? [])) {
    if (!isOn) await call(switchList, { body: { source, isOn: true } });
    await call(updateLists, { body: { source } });
  }
  const unknown = wanted.filter((known) => !subscriptionTo(known, lists));
  if (unknown.length > 0) await subscribeToAll(unknown);
}

async function trustUblockLists(lists: readonly ListStatus[]): Promise<void> {
  for (const known of UBLOCK_LISTS) {
    await call(markList, { body: { source: subscriptionTo(known, lists)?.source ?? known.url, isTrusted: true } });
  }
}

export function ListsStep({ facts: { lists } }: StepProps): ReactNode {
  const { canEdit } = useSession();
  const [trusts, setTrusts] = useState(false);
  const missing = RECOMMENDED_LISTS.filter((known) => !isInForce(subscriptionTo(known, lists)));
  const subscribe = useChange(async () => {
    await putInForce(missing, lists);
    if (trusts) await trustUblockLists(lists);
  });
  const hasFailed = missing.every((known) => subscriptionTo(known, lists)?.problem !== undefined);
  return (
    <>
      <ul className="guide-lists">
        {RECOMMENDED_LISTS.map((known) => (
          <li key={known.url}>
            <strong>{known.name}</strong> <span className="dim">from {new URL(known.url).host}</span>{' '}
            <Standing list={subscriptionTo(known, lists)} />
          </li>
        ))}
      </ul>
      {missing.length > 0 && (
        <Checkbox
          label="Also trust uBlock’s lists, as uBlock Origin does"
          description="More ads go, but the lists’ authors can then change any page that Privet can see into."
          checked={trusts}
          disabled={!canEdit || subscribe.isPending}
          onChange={(event) => setTrusts(event.currentTarget.checked)}
        />
      )}
      <Group>
        {missing.length > 0 && (
          <Button disabled={!canEdit} loading={subscribe.isPending} onClick={() => subscribe.mutate()}>
            {hasFailed ? 'Try again' : `Subscribe to ${counted(missing.length, 'list')}`}
          </Button>
        )}
        <Link to="/lists">Choose lists yourself</Link>
      </Group>
    </>
  );
}
