import { expect, test } from 'vitest';
import { describeActions } from './describe-actions.ts';

test.each([
  ['+session-cookies-only', 'Makes cookies expire when the browser closes.'],
  ['-block', 'Lets requests through.'],
  ['-filter', 'Leaves pages unfiltered.'],
  ['-filter{webbugs} -kill-popups', 'Skips some filters and allows pop-ups.'],
  ['-crunch-outgoing-cookies +block -crunch-incoming-cookies', 'Blocks requests and allows cookies.'],
  ['-https-inspection -inspect-jpegs', 'Leaves HTTPS unread and more.'],
  ['-inspect-jpegs', ''],
  ['+unheard-of', ''],
])('%s is said as %j', (heading, sentence) => {
  const tokens = heading.split(' ').map((text) => {
    const [word = '', parameter] = text.split(/[{}]/);
    return { word, parameter };
  });
  expect(describeActions(tokens, new Map())).toBe(sentence);
});
