import { Button, Group, Select, Stack, Text, TextInput } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { ACTIONS, type ActionName } from '../../../../shared/actions/catalogue.ts';
import { getRuleFiles } from '../../../../shared/api/editor.ts';
import { useApi } from '../../../api/query.ts';
import { IconButton } from '../IconButton.tsx';
import { problemOf } from './ValueInput.tsx';

interface Props {
  readonly name: ActionName;
  readonly title: string;
  readonly addLabel: string;
  readonly isOrdered?: boolean;
  readonly values: readonly string[];
  readonly onChange: (values: readonly string[]) => void;
}

function FilterLabel({ name, description }: { readonly name: string; readonly description?: string }): ReactNode {
  return (
    <Text size="sm" flex={1} miw={0}>
      <code className="action-name">{name}</code>{' '}
      <Text span inherit c={description === undefined ? 'var(--warning)' : 'dimmed'}>
        {description ?? 'No filter file defines it.'}
      </Text>
    </Text>
  );
}

/** The values of a multi-value action. Filters are picked from those that are loaded; other values are typed. */
export function ValueList({ name, title, addLabel, isOrdered, values, onChange }: Props): ReactNode {
  const { filterKind, example, label } = ACTIONS[name].parameter ?? {};
  const loaded = useApi(getRuleFiles).data?.filters.filter(({ kind }) => kind === filterKind) ?? [];
  const descriptionOf = (filter: string): string | undefined =>
    loaded.find((each) => each.name === filter)?.description;
  const swapWithNext = (index: number): void =>
    onChange(values.toSpliced(index, 2, ...values.slice(index, index + 2).reverse()));
  return (
    <Stack gap={4} role="group" aria-label={title}>
      <Text size="sm" fw={500}>
        {title}
      </Text>
      {values.map((value, index) => (
        <Group key={filterKind ? value : index} className="value-row" gap={2} wrap="nowrap">
          {filterKind ? (
            <FilterLabel name={value} description={descriptionOf(value)} />
          ) : (
            <TextInput
              flex={1}
              aria-label={`${label} ${index + 1}`}
              placeholder={`For example: ${example}`}
              autoFocus={value === ''}
              value={value}
              error={isOrdered && problemOf(name, value)}
              onChange={(event) => onChange(values.with(index, event.currentTarget.value))}
            />
          )}
          {isOrdered && values.length > 1 && (
            <>
              <IconButton
                label={`Move ${value} up`}
                icon={IconArrowUp}
                disabled={index === 0}
                onClick={() => swapWithNext(index - 1)}
              />
              <IconButton
                label={`Move ${value} down`}
                icon={IconArrowDown}
                disabled={index === values.length - 1}
                onClick={() => swapWithNext(index)}
              />
            </>
          )}
          <IconButton label={`Remove ${value}`} icon={IconX} onClick={() => onChange(values.toSpliced(index, 1))} />
        </Group>
      ))}
      {filterKind ? (
        <Select
          // A new key empties the box after each pick.
          key={values.length}
          searchable
          aria-label={addLabel}
          placeholder={`Pick a ${addLabel.toLowerCase()}`}
          nothingFoundMessage="No such filter is loaded."
          data={loaded.map((filter) => filter.name).filter((filter) => !values.includes(filter))}
          renderOption={({ option }) => <FilterLabel name={option.value} description={descriptionOf(option.value)} />}
          onChange={(picked) => picked && onChange([...values, picked])}
        />
      ) : (
        <Button
          variant="subtle"
          size="xs"
          mr="auto"
          leftSection={<IconPlus size={14} aria-hidden />}
          onClick={() => onChange([...values, ''])}
        >
          Add a {addLabel.toLowerCase()}
        </Button>
      )}
    </Stack>
  );
}
