import { Code, Tabs } from '@mantine/core';
import type { ReactNode } from 'react';

/** What to do in one browser or system. */
export interface Guide {
  readonly name: string;
  readonly steps: readonly string[];
  readonly command?: string;
}

interface Props {
  readonly guides: readonly Guide[];
  /** The name of the one to show first. */
  readonly first: string | undefined;
}

/** Tab values become ids, which cannot hold spaces. */
function idOf(name: string): string {
  return name.replaceAll(' ', '-');
}

export function GuideTabs({ guides, first = '' }: Props): ReactNode {
  return (
    <Tabs defaultValue={idOf(first)}>
      <Tabs.List aria-label="Browser or system">
        {guides.map(({ name }) => (
          <Tabs.Tab key={name} value={idOf(name)}>
            {name}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {guides.map(({ name, steps, command }) => (
        <Tabs.Panel key={name} value={idOf(name)} className="guide-steps">
          <ol>
            {steps.map((step) => (
              <li key={step}>{step}</li>
            ))}
          </ol>
          {command && <Code className="copyable">{command}</Code>}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
