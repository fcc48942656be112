import { ActionIcon } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ComponentProps, ReactNode } from 'react';

interface Props extends Pick<ComponentProps<'button'>, 'disabled' | 'onClick' | 'ref'> {
  readonly label: string;
  readonly icon: Icon;
}

export function IconButton({ label, icon: Picture, ...button }: Props): ReactNode {
  return (
    <ActionIcon className="icon-button" variant="subtle" color="gray" aria-label={label} title={label} {...button}>
      <Picture size={17} aria-hidden />
    </ActionIcon>
  );
}
