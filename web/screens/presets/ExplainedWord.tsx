import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Presets } from '../../../shared/api/presets.ts';
import { ActionHelp } from '../../ui/ActionHelp.tsx';
import { ActionWord, readWord } from '../../ui/ActionWord.tsx';

/** An action with its help. A filter's own description says more than that of `filter`. */
export function ExplainedWord({ word, filters }: { readonly word: string } & Pick<Presets, 'filters'>): ReactNode {
  const { name, value = '' } = readWord(word);
  const description = name === 'filter' && Object.hasOwn(filters, value) && filters[value];
  return (
    <div>
      <ActionWord word={word} />
      {description ? (
        <Text size="sm" c="dimmed">
          {description}
        </Text>
      ) : (
        name && <ActionHelp name={name} />
      )}
    </div>
  );
}
