// What was released must stay; anything may be added. `npm run promise` adds today's names to the lists in released/.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ACTION_NAMES, ACTIONS } from '../../shared/actions/catalogue.ts';
import { DIRECTIVE_GROUPS } from '../../shared/syntax/main-config.ts';
import { runPrivet, startPrivet } from '../support/privet.ts';
import { apiLines } from './api-fields.ts';

/** Each command's flags, with a value where they take one. */
const COMMAND_LINES = [
  '--config-test --pidfile x --user x --no-daemon --version',
  'trace --config x --json --device x --method x --header x --tag x',
  'preset --config x --json',
  'check --config x --json',
  'password --remove',
  'browse --config x --browser x',
  'trust --config x --remove',
];

const PAGES = `/ /log /trace /presets /edit-actions-list /lists /https /history /settings /setup
  /devices /devices/phone /phone
  /show-status /show-url-info /show-request /action-help /toggle /client-tags /toggle-client-tag /edit-actions /eal
  /user-manual /send-banner /send-stylesheet /t /robots.txt /favicon.ico /error-favicon.ico /url-info-osd.xml
  /proxy.pac /wpad.dat /ca.crt /health /metrics`.split(/\s+/);

const privet = await startPrivet({ shipped: true });

/** What follows a comma is a further promise, which a line may gain but not lose. */
function lostFrom(released: string[], today: string[]) {
  const kept = new Set(today.flatMap((line) => [line, line.replace(/, [a-z]+$/, '')]));
  return released.filter((line) => !kept.has(line));
}

function directiveLines() {
  const directives = Object.values(DIRECTIVE_GROUPS).flatMap((group) => Object.entries(group));
  return directives.map(([name, { read }]) => (read ? `${name}, honoured` : name));
}

function actionLines() {
  return ACTION_NAMES.flatMap((name) => {
    const keywords = Object.keys(ACTIONS[name].parameter?.keywords ?? {});
    return [name, ...keywords.map((keyword) => `${name}{${keyword}}`)];
  });
}

/** Each series and its type. Those of Node and the process are prom-client's, and differ between systems. */
async function metricLines() {
  const { text } = await privet.ask('/metrics');
  const series = text.replace(/version=".*"/, 'version').match(/^privet_\S+/gm) ?? [];
  return [...series, ...(text.match(/(?<=^# TYPE )privet_.*/gm) ?? [])];
}

const LISTS: Record<string, () => string[] | Promise<string[]>> = {
  api: async () => apiLines((await privet.api('GET', '/api/openapi.json')).json),
  directives: directiveLines,
  actions: actionLines,
  metrics: metricLines,
};

test.for(Object.entries(LISTS))('nothing in released/%s.txt is gone', async ([name, linesOfToday]) => {
  const path = join(import.meta.dirname, 'released', `${name}.txt`);
  const released = readFileSync(path, 'utf8').trim().split('\n');
  const today = await linesOfToday();
  expect(lostFrom(released, today)).toEqual([]);
  if (process.env.npm_lifecycle_event === 'promise') writeFileSync(path, `${[...new Set(today)].sort().join('\n')}\n`);
});

test('a name or a guarantee that goes is noticed, and one that comes is not', () => {
  const released = ['gone', 'weaker, always', 'stronger', 'same, always'];
  expect(lostFrom(released, ['weaker', 'stronger, always', 'same, always', 'new'])).toEqual(['gone', 'weaker, always']);
});

test('every released page is there', async () => {
  await privet.api('POST', '/api/https/authority');
  for (const path of PAGES) expect([200, 302, 400, 403], path).toContain((await privet.ask(path)).status);
  expect((await privet.ask('/no-such-page')).status).toBe(404);
});

// The first mistake is the one reported, so all before it were understood, and yet nothing is done.
test.each(COMMAND_LINES)('privet %s is understood', async (line) => {
  const { output } = await runPrivet([...line.split(' '), '--last']);
  expect(output).toContain('unknown option --last');
});
