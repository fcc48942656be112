import { Button, Group, Menu, Stack, Switch, Text } from '@mantine/core';
import { IconDots } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { Link } from 'react-router';
import { aliasesAbove, tokensAt } from '../../../../shared/syntax/edit/aliases.ts';
import type { Outline, SectionSpan } from '../../../../shared/syntax/edit/outline.ts';
import {
  duplicateSection,
  moveSection,
  removeSection,
  toggleSection,
} from '../../../../shared/syntax/edit/sections.ts';
import { ActionChips } from '../actions/ActionChips.tsx';
import { describeActions } from '../actions/describe-actions.ts';
import { useEditing } from '../editing.ts';
import { IconButton } from '../IconButton.tsx';
import { linkTo } from '../place.ts';
import { headingLine } from './dialogs.tsx';
import { noteOf } from './rows.ts';

interface Props {
  readonly outline: Outline;
  readonly section: SectionSpan;
}

function SectionMenu({ outline, section }: Props): ReactNode {
  const { commit, go, place } = useEditing();
  const { sections, lines } = outline;
  const index = sections.indexOf(section);
  const line = lines[section.heading]?.number;
  const commitAndShow = (text: string, shown: number): void => commit(outline, text, headingLine(text, shown));
  const moves = {
    'Move up': index - 1,
    'Move down': index + 1,
    'Move to the top': 0,
    'Move to the end': sections.length - 1,
  };
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <IconButton label={`More for the section on line ${line}`} icon={IconDots} />
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item disabled={section.isOff} onClick={() => go({ line, edit: 'patterns' })}>
          Add patterns
        </Menu.Item>
        <Menu.Item onClick={() => go({ line, edit: 'new' })}>New section below</Menu.Item>
        <Menu.Item onClick={() => commitAndShow(duplicateSection(outline, section), index + 1)}>Duplicate</Menu.Item>
        <Menu.Divider />
        {Object.entries(moves).map(([label, to]) => {
          const target = to === index ? undefined : sections[to];
          return (
            <Menu.Item
              key={label}
              disabled={!target}
              onClick={() => target && commitAndShow(moveSection(outline, section, target), to)}
            >
              {label}
            </Menu.Item>
          );
        })}
        <Menu.Divider />
        <Menu.Item component={Link} to={linkTo({ f: place.f, view: 'text', line })}>
          Show as text
        </Menu.Item>
        <Menu.Item c="var(--danger)" onClick={() => commit(outline, removeSection(outline, section))}>
          Remove section
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

export function SectionHeading({ outline, section }: Props): ReactNode {
  const { canEdit, commit, go } = useEditing();
  const line = outline.lines[section.heading]?.number;
  const tokens = useMemo(() => tokensAt(outline, section.heading), [outline, section]);
  const aliases = useMemo(() => aliasesAbove(outline, section.heading), [outline, section]);
  const note = noteOf(outline, section);
  return (
    <>
      <span className="line-number">{line}</span>
      <Stack gap={4} flex="1 1 260px" miw={0}>
        {note && (
          <Text size="sm" lineClamp={2} title={note}>
            {note}
          </Text>
        )}
        {tokens && <ActionChips tokens={tokens} aliases={aliases} />}
        <Text size="sm" c={tokens ? 'dimmed' : 'var(--danger)'}>
          {section.isOff && <strong>Switched off. </strong>}
          {tokens ? describeActions(tokens, aliases) : 'This heading cannot be read. Mend it in the text view.'}
        </Text>
      </Stack>
      {canEdit && (
        <Group gap="xs" wrap="nowrap" ml="auto">
          <Switch
            aria-label={`Use the section on line ${line}`}
            title={section.isOff ? 'Switch on' : 'Switch off'}
            checked={!section.isOff}
            onChange={() => commit(outline, toggleSection(outline, section))}
          />
          <Button size="xs" variant="default" disabled={!tokens} onClick={() => go({ line, edit: 'actions' })}>
            Edit actions
          </Button>
          <SectionMenu outline={outline} section={section} />
        </Group>
      )}
    </>
  );
}
