// The reference tables in docs/ are made from the code. `npm run docs` writes them; this test fails when they are stale.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ACTION_NAMES, ACTIONS, type ActionName } from '../../shared/actions/catalogue.ts';
import { ACTION_GROUPS } from '../../shared/actions/definition.ts';
import type { Directive } from '../../shared/syntax/directives/directive.ts';
import { DIRECTIVE_GROUPS } from '../../shared/syntax/main-config.ts';
import { PROJECT_ROOT } from '../support/privet.ts';

const MARKER = '<!-- What follows is made from the code by `npm run docs`. -->\n';

function table(title: string, columns: string[], rows: string[][]) {
  const lines = [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`);
  return `\n## ${title}\n\n${lines.join('')}`;
}

function actionRow(name: ActionName) {
  const { kind, help, risk, parameter, legacy } = ACTIONS[name];
  const keywords = Object.entries(parameter?.keywords ?? {}).map(
    ([keyword, meaning]) => `<br>\`${keyword}\`: ${meaning}.`,
  );
  const usage = `\`+${name}${parameter ? `{${parameter.example}}` : ''}\``;
  return [usage, legacy ? `${kind}, from 3.0.6` : kind, help + keywords.join(''), `${risk.level}: ${risk.note}`];
}

function directiveRow([name, { help, read, privetOnly }]: [string, Directive]) {
  const honoured = privetOnly ? "Privet's own" : 'honoured';
  return [`\`${name}\``, read ? honoured : 'notice', help];
}

const actionTables = ACTION_GROUPS.map((group) => {
  const names = ACTION_NAMES.filter((name) => ACTIONS[name].group === group);
  return table(group, ['Action', 'Kind', 'Effect', 'Risk'], names.map(actionRow));
});
const directiveTables = Object.entries(DIRECTIVE_GROUPS).map(([group, directives]) =>
  table(group, ['Directive', 'Status', 'Meaning'], Object.entries(directives).map(directiveRow)),
);

test.each([
  ['actions.md', actionTables],
  ['configuration.md', directiveTables],
])('docs/%s is up to date', async (name, tables) => {
  const path = join(PROJECT_ROOT, 'docs', name);
  const [written] = readFileSync(path, 'utf8').split(MARKER);
  await expect(written + MARKER + tables.join('')).toMatchFileSnapshot(path);
});
