import { expect, test } from 'vitest';
import { compareActions, describeFeature, featuresOf } from './features.ts';

function summary(actions: string[]) {
  return featuresOf([actions]).map((feature) => `${feature.label}: ${describeFeature(feature, actions)}`);
}

test('a feature is read from the actions, the strongest first', () => {
  expect(summary(['+session-cookies-only', '+crunch-incoming-cookies', '+hide-referrer{block}'])).toEqual([
    'Limit cookies: Refused',
    'Hide the page you came from: Yes',
  ]);
});

test('a value that does something else provides nothing', () => {
  expect(summary(['+change-x-forwarded-for{add}', '+filter{mine}'])).toEqual([]);
});

test('a changed value is one word off and one on', () => {
  expect(compareActions(['+block', '+hide-referrer{forge}'], ['+block', '+hide-referrer{block}'])).toEqual({
    on: ['+hide-referrer{block}'],
    off: ['+hide-referrer{forge}'],
  });
});
