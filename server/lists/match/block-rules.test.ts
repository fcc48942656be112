import { expect, test } from 'vitest';
import { compileActions } from '../../../shared/rules/actions-compiler.ts';
import { RuleSet } from '../../../shared/rules/rule-set.ts';
import { parseUrl, type Target } from '../../../shared/rules/target.ts';
import { runSteps } from '../../../shared/steps.ts';
import { BlockRules } from './block-rules.ts';

test('blocks by many rules keep the other actions, and leave room in the memo of the actions files', () => {
  const file = compileActions('a.action', '{+add-header{A: 1} +add-header{B: 2}}\n/\n{+kill-popups}\nlate.test');
  const rules = runSteps(RuleSet.build([file]));
  const resolve = (url: string) => rules.resolve(parseUrl(url) as Target);
  const blockRules = new BlockRules(['Ads']);
  const block = (line: number) => {
    const decision = resolve('http://ads.test/');
    blockRules.apply(decision, { list: 0, line, text: `/a{${line}}/` }, 'image');
    return decision.actions;
  };
  for (let line = 0; line < 11_000; line++) block(line);
  expect(block(7).describe().sort()).toEqual([
    '+add-header{A: 1}',
    '+add-header{B: 2}',
    '+block{Ads: /a{7}/}',
    '+handle-as-image',
  ]);
  expect(block(7)).toBe(block(7));
  expect(resolve('http://late.test/').actions).toBe(resolve('http://late.test/').actions);
});
