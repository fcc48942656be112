import { expect, test } from 'vitest';
import { compileActions, type Section } from './actions-compiler.ts';
import { applyPreset, findDefaultsSection, findPreset, presetInForce } from './presets.ts';

const STANDARD = compileActions(
  'standard.action',
  '{{alias}}\nmine = +filter{b} +block{a\\#\\}}\n{+kill-popups}\nstandard.Cautious\n{mine -redirect}\nstandard.Medium\n',
);
const filesWith = (text: string) => [STANDARD, compileActions('/etc/default.action', text)];

function withMedium(text: string) {
  const files = filesWith(text);
  return applyPreset(text, findDefaultsSection(files) as Section, findPreset(files, 'Medium') as Section);
}

test('only the heading of the defaults section changes, in the line ends that it had', () => {
  const before = '# \xe9\r\n{+block}\r\n/\r\n/x\r\n';
  const after = ' # keep }\r\n/ # all\r\n{-block}\n/';
  expect(withMedium(`${before}{ \\\r\n+kill-popups }${after}`)).toBe(
    `${before}{ \\\r\n+filter{b} \\\r\n+block{a\\#\\}} \\\r\n-redirect \\\r\n}${after}`,
  );
});

test('the preset in force is the one with the same effect', () => {
  expect(presetInForce(filesWith('{-block +kill-popups}\n/'))).toBe('Cautious');
  expect(presetInForce(filesWith(withMedium('{}\n/')))).toBe('Medium');
  expect(presetInForce(filesWith('{+block}\n/'))).toBeUndefined();
});

test('match-all.action holds the defaults where there is one, and user.action never does', () => {
  const files = ['user.action', 'default.action', 'match-all.action'].map((name) => compileActions(name, '{}\n/'));
  expect(findDefaultsSection(files)?.file).toBe('match-all.action');
  expect(findDefaultsSection(files.slice(0, 1))).toBeUndefined();
});
