import { Button, Card, Divider, Group, SegmentedControl, Text, ThemeIcon } from '@mantine/core';
import { IconAlertTriangle, IconArrowForward, IconBan, IconCheck } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { findUrl } from '../../../shared/api/navigation.ts';
import { addQuickRule, type QuickChoice, type QuickWish } from '../../../shared/api/quick-rules.ts';
import type { Explanation } from '../../../shared/api/trace.ts';
import { capitalised } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { useSession } from '../../ui/session.ts';
import { toastQuickRule } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';

const LOOKS = {
  allowed: { color: 'green', Icon: IconCheck },
  blocked: { color: 'red', Icon: IconBan },
  redirected: { color: 'blue', Icon: IconArrowForward },
  failed: { color: 'yellow', Icon: IconAlertTriangle },
} as const;

interface Props extends Explanation {
  /** The name or address that it was traced for, unless that is the client that asks. */
  readonly asked?: string;
}

function Opposite({
  url,
  opposite,
  uninspected,
  asked,
  device,
}: Props & { readonly opposite: QuickChoice }): ReactNode {
  const [chosenScope, setScope] = useState<QuickWish['scope']>('host');
  const [duration, setDuration] = useState<QuickWish['duration']>('always');
  // A rule for a path would never be seen to match.
  const scope = uninspected ? 'host' : chosenScope;
  const change = useChange(
    (choice: QuickChoice) => call(addQuickRule, { body: { url, choice, scope, duration, device: asked } }),
    { onSuccess: toastQuickRule },
  );
  const choose = (choice: QuickChoice): void => {
    if (!change.isPending) change.mutate(choice);
  };
  return (
    <Group gap="xs">
      <Button color={opposite === 'block' ? 'red' : 'green'} onClick={() => choose(opposite)}>
        {opposite === 'block' ? 'Block' : 'Allow'} this {scope === 'host' ? 'host' : 'URL'}
      </Button>
      <Button variant="default" onClick={() => choose('fragile')}>
        Leave it alone
      </Button>
      <Button variant="default" mr="auto" component={Link} to={findUrl(url, device?.address ?? asked)}>
        This site is broken
      </Button>
      <SegmentedControl<QuickWish['scope']>
        size="xs"
        aria-label="What the rule covers"
        value={scope}
        onChange={setScope}
        data={[
          { value: 'host', label: 'Whole host' },
          { value: 'url', label: 'Only this URL', disabled: uninspected !== undefined },
        ]}
      />
      <SegmentedControl<QuickWish['duration']>
        size="xs"
        aria-label="How long the rule holds"
        value={duration}
        onChange={setDuration}
        data={[
          { value: 'always', label: 'For good' },
          { value: 'hour', label: 'For an hour' },
        ]}
      />
    </Group>
  );
}

/** The outcome in a sentence, the rule and route behind it, and one click to do the opposite. */
export function Verdict(trace: Props): ReactNode {
  const { url, verdict, sentence, decidedBy, route, tags, opposite, device } = trace;
  const { canEdit } = useSession();
  const { color, Icon } = LOOKS[verdict];
  const withoutRule = verdict === 'allowed' ? 'No rule blocks it' : 'The configuration';
  return (
    <Card component="section" aria-label="Verdict">
      <Group wrap="nowrap" align="flex-start">
        <ThemeIcon color={color} variant="light" size={44} radius="xl" aria-hidden>
          <Icon />
        </ThemeIcon>
        <div className="wrapping">
          <Text role="status" size="lg" fw={650}>
            {sentence}
          </Text>
          <Text ff="monospace" size="xs" c="dimmed" lineClamp={3}>
            {url}
          </Text>
        </div>
      </Group>
      <Text component="dl" className="facts" size="sm" mt="md">
        <div>
          <dt>Decided by</dt>
          <dd>{decidedBy ? <SourceLink {...decidedBy} /> : withoutRule}</dd>
          {decidedBy && (
            <dd>
              <code>{decidedBy.pattern}</code>
            </dd>
          )}
        </div>
        <div>
          <dt>Route</dt>
          <dd>{route ? capitalised(route) : 'Not sent to the site'}</dd>
        </div>
        {device && (
          <div>
            <dt>Device</dt>
            <dd>{device.name}</dd>
          </div>
        )}
        {tags.length > 0 && (
          <div>
            <dt>Tags</dt>
            <dd>{tags.join(', ')}</dd>
          </div>
        )}
      </Text>
      {canEdit && opposite && (
        <>
          <Divider my="md" />
          <Opposite {...trace} opposite={opposite} />
          {device && (
            <Text size="xs" c="dimmed" mt="xs">
              A rule that you add here holds for every device.
            </Text>
          )}
        </>
      )}
    </Card>
  );
}
