import { Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import type { TraceMatch, TraceStep, TraceWord } from '../../../shared/api/trace.ts';
import { ActionWord } from '../../ui/ActionWord.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { SourceLink } from '../../ui/SourceLink.tsx';
import classes from './trace.module.css';

/** Older defaults switch every action off by name. */
const MAX_WORDS_OFF_IN_VIEW = 6;

function Match({ pattern, ...origin }: TraceMatch): ReactNode {
  return (
    <>
      <code>{pattern}</code> <span className="dim">·</span> <SourceLink {...origin} />
    </>
  );
}

export function Matches({ matches }: { readonly matches: readonly TraceMatch[] }): ReactNode {
  return matches.map((match) => (
    <div key={`${match.file}:${match.line}:${match.pattern}`}>
      <Match {...match} />
    </div>
  ));
}

function Words({ words }: { readonly words: readonly TraceWord[] }): ReactNode {
  return words.map(({ text, overriddenBy }) => (
    <Fragment key={text}>
      {overriddenBy === undefined ? (
        <ActionWord word={text} />
      ) : (
        <del title={`Section ${overriddenBy + 1} has the last word`}>
          <ActionWord word={text} />
        </del>
      )}{' '}
    </Fragment>
  ));
}

function Step({ matches, aliases, words, number }: TraceStep & { readonly number: number }): ReactNode {
  const off = words.filter(({ text }) => text.startsWith('-'));
  const folded = off.length > MAX_WORDS_OFF_IN_VIEW ? off : [];
  return (
    <li className={classes.step}>
      <span className={classes.number}>{number}</span>
      <div>
        <Matches matches={matches} />
        {aliases.length > 0 && <span className="dim">Through {aliases.join(', ')}: </span>}
        <Words words={words.filter((word) => !folded.includes(word))} />
        {folded.length > 0 && (
          <details className="more">
            <summary>Switches off {folded.length} actions</summary>
            <Words words={folded} />
          </details>
        )}
      </div>
    </li>
  );
}

export function Steps({ steps }: { readonly steps: readonly TraceStep[] }): ReactNode {
  return (
    <Panel title="Matching sections, in order">
      <Text size="sm" c="dimmed">
        {steps.length === 0
          ? 'No pattern matches this URL.'
          : 'The last one wins. What a later one decides is struck out.'}
      </Text>
      <ol className={classes.list}>
        {steps.map((step, index) => (
          <Step key={index} {...step} number={index + 1} />
        ))}
      </ol>
    </Panel>
  );
}
