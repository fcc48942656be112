import { Button, Card, Divider, Group, Kbd, Progress, Stack, Text, Title } from '@mantine/core';
import { IconCheck, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { addExceptions, answerSearch, endSearch, type SearchState, undoExceptions } from '../../../shared/api/find.ts';
import { findUrl } from '../../../shared/api/navigation.ts';
import { addQuickRule } from '../../../shared/api/quick-rules.ts';
import { counted } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { toastDone, toastQuickRule, toastWithUndo } from '../../ui/toasts.tsx';
import { useChange } from '../../ui/use-change.ts';
import { CulpritCard, SuspectsOff } from './Suspects.tsx';
import { isOver, wordingOf } from './wording.ts';

interface Props {
  readonly search: SearchState;
}

function useAnswer({ id, answers }: SearchState): (answer: 'works' | 'broken' | 'back') => void {
  const change = useChange((answer: 'works' | 'broken' | 'back') =>
    call(answerSearch, { body: { id, round: answers, answer } }),
  );
  return (answer) => {
    if (!change.isPending) change.mutate(answer);
  };
}

/** The buttons are never disabled outright, which would take the keyboard's focus away after each answer. */
function Question({ search }: Props): ReactNode {
  const answer = useAnswer(search);
  const { isReloaded, mayUseCache, client } = search;
  const propsFor = (choice: 'works' | 'broken'): object => ({
    'aria-disabled': !isReloaded,
    'data-disabled': !isReloaded || undefined,
    onClick: () => isReloaded && answer(choice),
  });
  return (
    <>
      <Text size="sm">
        In the page’s own tab, reload with <Kbd>Ctrl</Kbd> or <Kbd>⌘</Kbd> + <Kbd>Shift</Kbd> + <Kbd>R</Kbd>, and try
        what was broken.
      </Text>
      <Text size="sm" fw={600} role="status">
        {isReloaded ? 'Privet has seen the page load.' : `Waiting for ${client} to load the page…`}
        {isReloaded && mayUseCache && ' If that was an ordinary reload, old files may be in use: reload with Shift.'}
      </Text>
      <Group gap="xs">
        <Button color="green" leftSection={<IconCheck size={16} aria-hidden />} {...propsFor('works')}>
          It works
        </Button>
        <Button color="red" leftSection={<IconX size={16} aria-hidden />} {...propsFor('broken')}>
          Still broken
        </Button>
      </Group>
      <SuspectsOff off={search.off} />
    </>
  );
}

function Remedy({ search: { id, url, stage } }: Props): ReactNode {
  const navigate = useNavigate();
  const mend = useChange(async () => {
    const { message } = await call(addExceptions, { body: { id } });
    toastWithUndo(message, () => call(undoExceptions, { query: { id } }));
    await navigate(findUrl());
  });
  const leaveAlone = useChange(async () => {
    const rule = await call(addQuickRule, { body: { url, choice: 'fragile', scope: 'host', duration: 'always' } });
    toastQuickRule(rule);
    await call(endSearch, { query: { id } });
    await navigate(findUrl());
  });
  if (stage !== 'found' && stage !== 'unclear') return null;
  const [change, label] = stage === 'found' ? [mend, 'Add the exception'] : [leaveAlone, 'Leave the site alone'];
  return (
    <Group>
      <Button loading={change.isPending} onClick={() => change.mutate()}>
        {label}
      </Button>
    </Group>
  );
}

function Footer({ search }: Props): ReactNode {
  const navigate = useNavigate();
  const answer = useAnswer(search);
  const end = useChange(async () => {
    toastDone((await call(endSearch, { query: { id: search.id } })).message);
    await navigate(findUrl());
  });
  return (
    <Group gap="xs">
      {search.answers > 0 && (
        <Button size="xs" variant="default" onClick={() => answer('back')}>
          Take back the last answer
        </Button>
      )}
      <Button size="xs" variant="default" onClick={() => end.mutate()}>
        End the search
      </Button>
      <Text size="xs" c="dimmed">
        It ends by itself after 15 minutes without an answer.
      </Text>
    </Group>
  );
}

export function SearchPanel({ search }: Props): ReactNode {
  const { url, stage, answers, answersLeft, culprits } = search;
  const [title, explanation] = wordingOf(search);
  const done = isOver(search) ? 1 : answers / (answers + (answersLeft ?? 7));
  const left = answersLeft ? `, about ${answersLeft} to go` : '';
  return (
    <Card component="section" aria-label="Search">
      <Stack gap="sm">
        <Text size="sm" className="wrapping" lineClamp={2}>
          <a href={url} target="_blank" rel="noreferrer">
            {url}
          </a>
        </Text>
        <Progress value={100 * done} aria-label="Progress" />
        <Text size="xs" c="dimmed">
          {counted(answers, 'answer')} given{left}
        </Text>
        <div aria-live="polite">
          <Title order={2}>{title}</Title>
          <Text size="sm" c="dimmed">
            {explanation}
          </Text>
        </div>
        {culprits.map((culprit) => (
          <CulpritCard key={`${culprit.what} ${culprit.text}`} culprit={culprit} showsException={stage === 'found'} />
        ))}
        {isOver(search) ? <Remedy search={search} /> : <Question search={search} />}
        <Divider />
        <Footer search={search} />
      </Stack>
    </Card>
  );
}
