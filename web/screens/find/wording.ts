import type { SearchState, Stage } from '../../../shared/api/find.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';

type Wording = readonly [title: string, explanation: string];

const RESULTS: Partial<Record<Stage, Wording>> = {
  'broken-anyway': [
    'This page is broken without Privet too',
    'It failed with every rule off and nothing inspected. Only its route was left as it is, so if that leads through Tor or another proxy, the site may be refusing that.',
  ],
  works: [
    'The page works with everything on',
    'An old copy in the browser’s cache may have broken it, or the site was out of order for a while.',
  ],
  unclear: [
    'The answers do not add up',
    'The page may differ from one load to the next, or an answer was wrong. Go back, or leave the whole site alone.',
  ],
};

export function isOver({ stage }: SearchState): boolean {
  return stage === 'found' || stage in RESULTS;
}

export function wordingOf({ stage, off, suspects, culprits }: SearchState): Wording {
  const result = RESULTS[stage];
  if (result) return result;
  if (stage === 'found') {
    const title = culprits.length > 1 ? `${culprits.length} rules broke this page` : 'This broke the page';
    return [title, 'It works with nothing else turned off.'];
  }
  if (stage === 'no-rules') return ['Does it work with all rules off?', 'This also shows Privet the suspects.'];
  if (stage === 'no-inspection') {
    return ['Does it work without inspection?', 'Now Privet does not look into the site’s connections either.'];
  }
  if (stage === 'narrowing') {
    return ['Does it work now?', `${formatCount(off.length)} of ${counted(suspects, 'suspect')} off.`];
  }
  if (culprits.length === 0) return ['Does it work with everything on?', 'No round has shown the fault yet.'];
  return ['Is that the only cause?', 'Privet has found this much. All else is on again.'];
}
