import { Button, Group, Modal, Radio, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { addQuickRule, type QuickChoice, type QuickWish } from '../../../shared/api/quick-rules.ts';
import { formatUrl, parseTypedUrl } from '../../../shared/rules/target.ts';
import { call } from '../../api/client.ts';
import { refreshAll } from '../../api/query.ts';
import { useSession } from '../../ui/session.ts';
import { ErrorState, ReadOnlyNotice } from '../../ui/states.tsx';
import { toastQuickRule } from '../../ui/toasts.tsx';

interface Option<Value> {
  readonly value: Value;
  readonly label: string;
  readonly description?: string;
}

export const CHOICES: readonly Option<QuickChoice>[] = [
  { value: 'allow', label: 'Allow', description: 'Stop blocking it. Filters and cookie rules still apply.' },
  { value: 'block', label: 'Block', description: 'Let no request through.' },
  {
    value: 'fragile',
    label: 'Leave it alone',
    description: 'Stop blocking it, and change none of its pages, cookies and links.',
  },
];

const DURATIONS: readonly Option<QuickWish['duration']>[] = [
  { value: 'always', label: 'For good', description: 'Written to your own rules, which hold for every device.' },
  { value: 'hour', label: 'For an hour', description: 'No file changes. You can end it early on the overview.' },
];

interface QuestionProps<Value> {
  readonly label: string;
  readonly options: readonly Option<Value>[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

function Question<Value extends string>({ label, options, value, onChange }: QuestionProps<Value>): ReactNode {
  return (
    <Radio.Group label={label} value={value} onChange={onChange}>
      <Stack gap="xs" mt={6}>
        {options.map((option) => (
          <Radio key={option.value} {...option} className="log-wrap" />
        ))}
      </Stack>
    </Radio.Group>
  );
}

interface Props {
  readonly url: string;
  readonly choice: QuickChoice;
  /** The client whose request it was. */
  readonly device?: string;
  /** The user came from the block page, and goes back to the site afterwards. */
  readonly leadsBack?: boolean;
  readonly onClose: () => void;
}

/** Any page can link here with any URL, so nothing happens before the user has seen the host and confirmed. */
export function DecideDialog({ url, choice, device, leadsBack = false, onClose }: Props): ReactNode {
  const { canEdit } = useSession();
  const [wish, setWish] = useState<QuickWish>({ url, choice, device, scope: 'host', duration: 'always' });
  const target = parseTypedUrl(url);
  const add = useMutation({
    mutationFn: () => call(addQuickRule, { body: wish }),
    onSuccess: (rule) => {
      if (leadsBack && target) return location.replace(formatUrl(target));
      toastQuickRule(rule);
      onClose();
      return refreshAll();
    },
  });
  const change = (part: Partial<QuickWish>): void => setWish({ ...wish, ...part });
  const [path = '/'] = target?.path.split('?') ?? [];
  const scopes: Option<QuickWish['scope']>[] = [
    { value: 'host', label: 'The whole host' },
    { value: 'url', label: 'Only this path', description: path.slice(0, 200) },
  ];
  const title = target ? `What should happen to ${target.host}?` : 'This is no web address';
  return (
    <Modal opened onClose={onClose} title={title}>
      <ReadOnlyNotice />
      {target ? (
        <Stack>
          <Question
            label="What"
            options={CHOICES}
            value={wish.choice}
            onChange={(value) => change({ choice: value })}
          />
          {path !== '/' && (
            <Question label="Where" options={scopes} value={wish.scope} onChange={(scope) => change({ scope })} />
          )}
          <Question
            label="How long"
            options={DURATIONS}
            value={wish.duration}
            onChange={(duration) => change({ duration })}
          />
          {add.error && <ErrorState error={add.error} />}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button disabled={!canEdit} loading={add.isPending} onClick={() => add.mutate()}>
              {leadsBack ? 'Save and go back' : 'Save'}
            </Button>
          </Group>
        </Stack>
      ) : (
        <Text size="sm">Rules can be made for http and https addresses only.</Text>
      )}
    </Modal>
  );
}
