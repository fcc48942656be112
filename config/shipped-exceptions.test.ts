import { expect, test } from 'vitest';
import { compileActions } from '../shared/rules/actions-compiler.ts';
import { isShippedException } from '../shared/rules/shipped-exceptions.ts';
import { readShipped } from './test-support/shipped.ts';

function usersExceptions(file: string, text: string) {
  return compileActions(file, text)
    .sections.filter(({ changes }) => [changes.get('block')?.type, changes.get('filter')?.type].includes('off'))
    .flatMap(({ rules }) => rules.filter((rule) => !isShippedException(rule)).map((rule) => rule.text));
}

test.each(['default.action', '../e2e/fixtures/first-edition/default.action'])(
  'each exception of %s is known as shipped',
  (name) => {
    expect(usersExceptions('/etc/default.action', readShipped(name))).toEqual([]);
  },
);

test("what the user adds is the user's, even where it repeats a shipped pattern", () => {
  const shipped = readShipped('default.action');
  const edited = `${shipped.replace('.ecmwf.int\n', 'mine.test\n')}\n{ fragile }\n.github.com\n`;
  expect(usersExceptions('default.action', edited)).toEqual(['mine.test', '.github.com']);
  expect(usersExceptions('user.action', shipped)).toContain('.paypal.com');
});
