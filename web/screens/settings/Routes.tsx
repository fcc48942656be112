import { ActionIcon, Button, Modal, Text } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { moveRoute, removeRoute, type ShownRoute, type ShownSettings } from '../../../shared/api/settings.ts';
import { formatCount } from '../../../shared/text/words.ts';
import { call } from '../../api/client.ts';
import { Panel } from '../../ui/Panel.tsx';
import { useSave } from '../../ui/settings/use-save.ts';
import { type Edited, RouteForm } from './RouteForm.tsx';
import { ALL_SITES, describeWay } from './route-draft.ts';

/** People route whole country lists. */
const ROWS_PER_STEP = 50;

interface RowProps {
  readonly route: ShownRoute;
  readonly canEdit: boolean;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  readonly onEdit: () => void;
  readonly onMove: (to: 'up' | 'down') => void;
  readonly onRemove: () => void;
}

function RouteRow({ route, canEdit, isFirst, isLast, onEdit, onMove, onRemove }: RowProps): ReactNode {
  const name = `the route for ${route.pattern === ALL_SITES ? 'all sites' : route.pattern}`;
  // Not `disabled`, which would drop the keyboard's focus when a route arrives at the end.
  const mover = (to: 'up' | 'down', isAtEnd: boolean, icon: ReactNode): ReactNode => (
    <ActionIcon
      variant="default"
      size={30}
      aria-label={`Move ${name} ${to}`}
      aria-disabled={isAtEnd}
      data-disabled={isAtEnd || undefined}
      onClick={() => isAtEnd || onMove(to)}
    >
      {icon}
    </ActionIcon>
  );
  return (
    <li>
      <div className="settings-row-text">
        <strong>{route.pattern === ALL_SITES ? 'All sites' : route.pattern}</strong>{' '}
        {route.isOverruled && <span className="badge warning">Not used: a later route wins</span>}
        <div className="dim">{describeWay(route)}</div>
      </div>
      {canEdit && (
        <div className="settings-buttons">
          <Button size="xs" variant="default" aria-label={`Edit or test ${name}`} onClick={onEdit}>
            Edit or test
          </Button>
          {mover('up', isFirst, <IconArrowUp size={16} />)}
          {mover('down', isLast, <IconArrowDown size={16} />)}
          <ActionIcon variant="default" size={30} aria-label={`Remove ${name}`} onClick={onRemove}>
            <IconTrash size={16} />
          </ActionIcon>
        </div>
      )}
    </li>
  );
}

/** By pattern rather than by line, so that a row keeps the focus as it moves. */
function withKeys(routes: readonly ShownRoute[]): [key: string, route: ShownRoute][] {
  const counts = new Map<string, number>();
  return routes.map((route) => {
    const count = (counts.get(route.pattern) ?? 0) + 1;
    counts.set(route.pattern, count);
    return [`${count} ${route.pattern}`, route];
  });
}

export function Routes({ routes, revision, canEdit }: ShownSettings): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [edited, setEdited] = useState<Edited>();
  const [rowLimit, setRowLimit] = useState(ROWS_PER_STEP);
  const addButton = useRef<HTMLButtonElement>(null);
  const move = useSave((body: { line: number; to: 'up' | 'down' }) => call(moveRoute, { body: { ...body, revision } }));
  const remove = useSave((line: number) => call(removeRoute, { query: { line, revision } }), {
    onSaved: () => addButton.current?.focus(),
  });
  const isBusy = move.isPending || remove.isPending;
  const open = (route?: ShownRoute): void => {
    setEdited(route && { route, revision });
    setIsOpen(true);
  };
  const close = (): void => setIsOpen(false);
  const others = routes.some(({ pattern }) => pattern === ALL_SITES) ? '' : ' Other sites are reached directly.';
  const add = (
    <Button ref={addButton} size="xs" variant="default" disabled={!canEdit} onClick={() => open()}>
      Add a route
    </Button>
  );
  return (
    <Panel title="Routes" aside={add}>
      <Text c="dimmed">
        {routes.length === 0
          ? 'Privet reaches every site directly. A route sends all sites, or some, through a parent proxy, SOCKS or Tor.'
          : `Where several routes match a site, the last one wins.${others}`}
      </Text>
      {routes.length > 0 && (
        <ol className="settings-rows">
          {withKeys(routes.slice(0, rowLimit)).map(([key, route], index) => (
            <RouteRow
              key={key}
              route={route}
              canEdit={canEdit}
              isFirst={index === 0}
              isLast={index === routes.length - 1}
              onEdit={() => open(route)}
              onMove={(to) => isBusy || move.mutate({ line: route.line, to })}
              onRemove={() => isBusy || remove.mutate(route.line)}
            />
          ))}
        </ol>
      )}
      {routes.length > rowLimit && (
        <Button variant="subtle" size="xs" onClick={() => setRowLimit(rowLimit * 4)}>
          Show more of the {formatCount(routes.length)} routes
        </Button>
      )}
      <Modal opened={isOpen} onClose={close} title={edited ? 'Edit the route' : 'Add a route'} size="34rem">
        <RouteForm edited={edited} onDone={close} />
      </Modal>
    </Panel>
  );
}
