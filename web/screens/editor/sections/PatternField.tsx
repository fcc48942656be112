import { Button, Group, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { tryPattern } from '../../../../shared/api/editor.ts';
import { patternsForUrl, patternsIn, toPattern } from '../../../../shared/rules/pasted-patterns.ts';
import { textToBytes } from '../../../../shared/text/bytes.ts';
import { counted } from '../../../../shared/text/words.ts';
import { call, messageOf } from '../../../api/client.ts';
import { judgePattern } from './judge-pattern.ts';

const MAX_EXPLAINED = 6;
const PAUSE_MILLISECONDS = 200;
const LEVELS = ['error', 'warning', 'fine'];
const RESULTS = {
  match: { tone: 'good', words: 'Matches' },
  'no match': { tone: 'warning', words: 'Does not match' },
  'too slow': { tone: 'error', words: 'Takes too long, so it counts as not matching' },
} as const;

function Trial({ pattern }: { readonly pattern: string }): ReactNode {
  const [typed, setTyped] = useState('');
  const wanted = useMemo(() => ({ pattern, subject: typed.trim() }), [pattern, typed]);
  const [body] = useDebouncedValue(wanted, PAUSE_MILLISECONDS);
  const { data, error } = useQuery({
    queryKey: [tryPattern.path, body],
    queryFn: () => call(tryPattern, { body }),
    enabled: body.subject !== '',
  });
  const isTag = /^[a-z-]*tag:/i.test(pattern);
  return (
    <div>
      <TextInput
        label={isTag ? 'Try it on a tag' : 'Try it on an address'}
        placeholder={isTag ? undefined : 'http://www.example.com/page'}
        spellCheck={false}
        autoCapitalize="none"
        value={typed}
        error={error && messageOf(error)}
        onChange={(event) => setTyped(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <Text size="sm" mt={4} role="status">
        {data && <span className={`badge ${RESULTS[data.result].tone}`}>{RESULTS[data.result].words}</span>}
        {data?.isPathHidden && ' But Privet sees no path on this HTTPS site unless https-inspection is on for it.'}
      </Text>
    </div>
  );
}

function Explanations({ patterns }: { readonly patterns: readonly string[] }): ReactNode {
  const judged = useMemo(
    () =>
      patterns
        .map((pattern) => ({ pattern, ...judgePattern(textToBytes(pattern)) }))
        .sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level)),
    [patterns],
  );
  const [only] = judged.length === 1 ? judged : [];
  return (
    <>
      <ul className="explanations" aria-label="What this matches" aria-live="polite">
        {judged.slice(0, MAX_EXPLAINED).map(({ pattern, level, words }) => (
          <li key={pattern}>
            <code>{pattern}</code> <span data-level={level}>{words}</span>
          </li>
        ))}
        {judged.length > MAX_EXPLAINED && <li className="dim">{counted(judged.length, 'pattern')} in all</li>}
      </ul>
      {only && <Trial pattern={only.pattern} />}
    </>
  );
}

/** The patterns that the text of the field stands for. */
export function patternsOf(typed: string, takesMany: boolean): string[] {
  if (takesMany) return patternsIn(typed);
  return typed.trim() === '' ? [] : [toPattern(typed)];
}

interface Props {
  readonly takesMany: boolean;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** Takes patterns or URLs, and says at once what they match. */
export function PatternField({ takesMany, value, onChange }: Props): ReactNode {
  const settled = useDeferredValue(value);
  const patterns = useMemo(() => patternsOf(settled, takesMany), [settled, takesMany]);
  const choices = settled.trim().includes('\n') ? [] : patternsForUrl(settled);
  const input = {
    value,
    onChange: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
    classNames: { input: 'pattern-input' },
    spellCheck: false,
    autoCapitalize: 'none',
    'data-autofocus': true,
  };
  const hint = 'Paste an address, or type a pattern: .example.com is a whole site, and / is every site.';
  return (
    <Stack gap="xs">
      {takesMany ? (
        <Textarea {...input} label="Patterns" description={`${hint} One a line.`} rows={3} resize="vertical" />
      ) : (
        <TextInput {...input} label="Pattern" description={hint} />
      )}
      {choices.length > 1 && (
        <Group gap={6} role="group" aria-label="How much to match">
          <Text size="sm">Match:</Text>
          {choices.map(({ label, pattern }) => (
            <Button key={label} size="compact-sm" variant="default" title={pattern} onClick={() => onChange(pattern)}>
              {label}
            </Button>
          ))}
        </Group>
      )}
      <Explanations patterns={patterns} />
    </Stack>
  );
}
