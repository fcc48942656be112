import { readWord } from '../../ui/ActionWord.tsx';

/** One thing that a set of defaults does for the user. */
interface Feature {
  readonly label: string;
  /** Each word that provides it, and what the table then says. The first that is enabled counts. */
  readonly providers: readonly (readonly [word: string, description?: string])[];
}

/** The rows of the comparison. A word without a value stands for the action with any value. */
const FEATURES: readonly Feature[] = [
  { label: 'Remove banners by size', providers: [['+filter{banners-by-size}']] },
  { label: 'Remove banners by folder', providers: [['+filter{banners-by-path}']] },
  { label: 'Remove banners by link', providers: [['+filter{banners-by-link}']] },
  {
    label: 'Stop scripts that open pop-ups',
    providers: [
      ['+filter{all-popups}', 'All'],
      ['+kill-popups', 'All'],
      ['+filter{unsolicited-popups}', 'Unasked'],
    ],
  },
  { label: 'Remove web bugs', providers: [['+filter{webbugs}']] },
  { label: 'Remove click reports', providers: [['+filter{no-ping}']] },
  {
    label: 'Hide headers that name you',
    providers: [['+hide-from-header'], ['+change-x-forwarded-for{block}'], ['+hide-forwarded-for-headers']],
  },
  {
    label: 'Limit cookies',
    providers: [
      ['+crunch-incoming-cookies', 'Refused'],
      ['+crunch-outgoing-cookies', 'Not sent'],
      ['+session-cookies-only', 'Session only'],
      ['+limit-cookie-lifetime', 'Short-lived'],
    ],
  },
  { label: 'Hide the page you came from', providers: [['+hide-referrer']] },
  { label: 'Take click identifiers out of addresses', providers: [['+strip-click-ids']] },
  { label: 'Stop tracking through the cache', providers: [['+crunch-if-none-match'], ['+hide-if-modified-since']] },
  { label: 'Still animated GIFs', providers: [['+deanimate-gifs']] },
  { label: 'Skip redirects that count clicks', providers: [['+fast-redirects']] },
  { label: 'Tame HTML', providers: [['+filter{html-annoyances}']] },
  { label: 'Tame JavaScript', providers: [['+filter{js-annoyances}']] },
  { label: 'Reorder image attributes', providers: [['+filter{img-reorder}']] },
];

/** What these enabled actions do about a feature; undefined where they do nothing. */
export function describeFeature({ providers }: Feature, actions: readonly string[]): string | undefined {
  const provider = providers.find(([word]) =>
    actions.some((each) => each === word || `+${readWord(each).name}` === word),
  );
  return provider && (provider[1] ?? 'Yes');
}

/** The features that at least one of these sets of actions has. */
export function featuresOf(sets: readonly (readonly string[])[]): Feature[] {
  return FEATURES.filter((feature) => sets.some((actions) => describeFeature(feature, actions) !== undefined));
}

/** What replacing one set of enabled actions by another switches on and off. */
export function compareActions(from: readonly string[], to: readonly string[]): { on: string[]; off: string[] } {
  return { on: to.filter((word) => !from.includes(word)), off: from.filter((word) => !to.includes(word)) };
}
