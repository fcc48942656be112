import type { ReactNode } from 'react';
import type { TraceStep } from '../../../shared/api/trace.ts';
import { ActionHelp } from '../../ui/ActionHelp.tsx';
import { ActionWord } from '../../ui/ActionWord.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { SourceLink } from '../../ui/SourceLink.tsx';
import { outcomesOf, type Say } from './outcomes.ts';
import classes from './trace.module.css';

function Source({ number, match }: Say): ReactNode {
  return (
    <>
      section {number}, {match && <SourceLink {...match} />}
    </>
  );
}

/** For each action, the section that won and those that it overrode. */
export function Winners({ steps }: { readonly steps: readonly TraceStep[] }): ReactNode {
  const outcomes = outcomesOf(steps);
  if (outcomes.length === 0) return null;
  return (
    <Panel title="Who had the last word">
      <ul className={classes.list}>
        {outcomes.map(({ action, winners, losers }) => (
          <li key={action} aria-label={action}>
            <div>
              {winners.map((say) => (
                <div key={say.text}>
                  <ActionWord word={say.text} /> from <Source {...say} />
                </div>
              ))}
              {losers.map((say) => (
                <div key={`${say.number}${say.text}`} className="dim">
                  overrides <code>{say.text}</code> from <Source {...say} />
                </div>
              ))}
            </div>
            <ActionHelp name={action} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}
