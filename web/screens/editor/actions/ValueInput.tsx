import { Chip, Group, Radio, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { ACTIONS, type ActionName } from '../../../../shared/actions/catalogue.ts';
import { parameterProblem } from '../../../../shared/actions/parameters.ts';
import { capitalised } from '../../../../shared/text/words.ts';

interface Props {
  readonly name: ActionName;
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function problemOf(name: ActionName, value: string): string | undefined {
  const problem = value.trim() === '' ? undefined : parameterProblem(name, value.trim());
  return problem && capitalised(problem);
}

/** The input that suits an action's parameter: a choice, a number or text, or a choice beside text. */
export function ValueInput({ name, label, value, onChange }: Props): ReactNode {
  const { keywords = {}, keywordsOnly, format, example, optional } = ACTIONS[name].parameter ?? {};
  const choices = Object.entries(keywords);
  if (keywordsOnly) {
    return (
      <Radio.Group label={label} value={value.toLowerCase()} onChange={onChange}>
        <Stack gap={6} mt={4}>
          {optional && <Radio value="" label="None" />}
          {choices.map(([keyword, meaning]) => (
            <Radio key={keyword} value={keyword} label={meaning} />
          ))}
        </Stack>
      </Radio.Group>
    );
  }
  return (
    <>
      <TextInput
        label={optional ? `${label} (optional)` : label}
        type={format === 'integer' && choices.length === 0 ? 'number' : 'text'}
        placeholder={`For example: ${example}`}
        spellCheck={false}
        autoCapitalize="none"
        value={value}
        error={problemOf(name, value)}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      {choices.length > 0 && (
        <Group gap={6}>
          {choices.map(([keyword, meaning]) => (
            <Chip
              key={keyword}
              size="xs"
              checked={value.toLowerCase() === keyword}
              onChange={(isChosen) => onChange(isChosen ? keyword : '')}
            >
              {meaning}
            </Chip>
          ))}
        </Group>
      )}
    </>
  );
}
