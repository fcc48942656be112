import { Button, Card, Group, Stack, Text, TextInput } from '@mantine/core';
import { IconPencil, IconPlus, IconTags, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import {
  addAlias,
  aliasesAbove,
  listAliases,
  type PlacedAlias,
  placeForAlias,
  removeAlias,
  setAlias,
} from '../../../../shared/syntax/edit/aliases.ts';
import { type Outline, outlineOf, positionOfLine } from '../../../../shared/syntax/edit/outline.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { EmptyState } from '../../../ui/states.tsx';
import { toastError } from '../../../ui/toasts.tsx';
import { FormDialog } from '../Dialog.tsx';
import { useEditing } from '../editing.ts';
import { IconButton } from '../IconButton.tsx';
import { ActionChips } from './ActionChips.tsx';
import { ActionForm, ActionSummary } from './ActionForm.tsx';
import { describeActions } from './describe-actions.ts';
import { useActionForm } from './use-action-form.ts';

function AliasDialog(props: { readonly outline: Outline; readonly alias?: PlacedAlias }): ReactNode {
  const [{ outline, alias }] = useState(props);
  const { commit, go, encode } = useEditing();
  const position = alias?.position ?? placeForAlias(outline);
  const known = useMemo(() => aliasesAbove(outline, position), [outline, position]);
  const form = useActionForm(alias?.tokens ?? [], known);
  const [name, setName] = useState(bytesToText(alias?.name ?? ''));
  const submit = (): void => {
    const wanted = { name: encode(name.trim()), tokens: form.finish() };
    commit(outline, alias ? setAlias(outline, alias, wanted) : addAlias(outline, wanted));
  };
  return (
    <FormDialog
      title={alias ? 'Edit alias' : 'New alias'}
      submitLabel={alias ? 'Apply' : 'Add alias'}
      summary={<ActionSummary form={form} />}
      onSubmit={submit}
      onClose={() => go({})}
    >
      <TextInput
        label="Name"
        description={alias && 'A new name is also written wherever the alias is used.'}
        mb="sm"
        data-autofocus
        autoCapitalize="none"
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <ActionForm form={form} />
    </FormDialog>
  );
}

function scrollIntoSight(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'center' });
}

export function Aliases({ text }: { readonly text: string }): ReactNode {
  const { canEdit, place, go, commit } = useEditing();
  const outline = useMemo(() => outlineOf(text), [text]);
  const aliases = useMemo(() => listAliases(outline), [outline]);
  const known = useMemo(() => aliasesAbove(outline, outline.lines.length), [outline]);
  const markedPosition = positionOfLine(outline, place.line ?? 0);
  const marked = aliases.find(({ position }) => position === markedPosition);
  const remove = (alias: PlacedAlias): void => {
    try {
      commit(outline, removeAlias(outline, alias));
    } catch (error) {
      toastError(error);
    }
  };
  return (
    <Stack gap="sm">
      <Group justify="space-between" gap="xs">
        <Text size="sm" c="dimmed">
          An alias is a name for several actions. It holds only in this file.
        </Text>
        {canEdit && (
          <Button leftSection={<IconPlus size={16} aria-hidden />} onClick={() => go({ edit: 'new' })}>
            New alias
          </Button>
        )}
      </Group>
      {aliases.length === 0 && <EmptyState title="This file has no aliases" icon={<IconTags />} />}
      {aliases.map((alias) => {
        const name = bytesToText(alias.name);
        const line = outline.lines[alias.position]?.number;
        const isMarked = alias === marked;
        return (
          <Card
            key={alias.position}
            padding="sm"
            aria-current={isMarked}
            ref={isMarked && !place.edit ? scrollIntoSight : undefined}
          >
            <Group gap={2} wrap="nowrap" align="flex-start">
              <Stack gap={4} flex={1} miw={0}>
                <code className="action-name">{name}</code>
                <ActionChips tokens={alias.tokens} aliases={known} />
                <Text size="sm" c="dimmed">
                  {describeActions(alias.tokens, known)}
                </Text>
              </Stack>
              {canEdit && (
                <IconButton label={`Edit ${name}`} icon={IconPencil} onClick={() => go({ line, edit: 'actions' })} />
              )}
              {canEdit && <IconButton label={`Remove ${name}`} icon={IconTrash} onClick={() => remove(alias)} />}
            </Group>
          </Card>
        );
      })}
      {canEdit && place.edit === 'new' && <AliasDialog outline={outline} />}
      {canEdit && place.edit === 'actions' && marked && <AliasDialog outline={outline} alias={marked} />}
    </Stack>
  );
}
