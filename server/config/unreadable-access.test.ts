import { expect, test } from 'vitest';
import { Reporter } from '../../shared/syntax/diagnostics.ts';
import { parseMainConfig } from '../../shared/syntax/main-config.ts';
import { AccessList } from './access-list.ts';

async function load(text: string) {
  const reporter = new Reporter('config');
  const list = await AccessList.resolve(parseMainConfig(text, reporter), reporter);
  const findings = reporter.diagnostics.map(({ severity, line }) => `${line} ${severity}`);
  return { findings, admits: (host: string) => list.admits({ host, port: 1 }) };
}

const UNREADABLE = ['::1', 'fe80::/10', '10.0.0.0/255.0.0.0', '10.0.0.0/33', '10.0.0.1:x', '10.0.0.1 ::1', 'a b c', ''];

test.each(UNREADABLE)('permit-access %j beside a good one is left out, before it or after', async (value) => {
  const { findings, admits } = await load(`permit-access ${value}\npermit-access 127.0.0.1\npermit-access ${value}`);
  expect(findings).toEqual(['1 warning', '3 warning']);
  expect(['127.0.0.1', '::1', '10.0.0.1'].map(admits)).toEqual([true, false, false]);
});

test.each(UNREADABLE)('%j is an error in deny-access, and where no permit remains', async (value) => {
  expect((await load(`permit-access 127.0.0.1\ndeny-access ${value}`)).findings).toEqual(['2 error']);
  expect((await load(`permit-access ${value}`)).findings).toEqual(['1 error']);
  expect((await load(`permit-access ${value}\ndeny-access 127.0.0.2`)).findings).toEqual(['1 error']);
  expect((await load(`permit-access ${value}\npermit-access ${value}`)).findings).toEqual(['1 error', '2 error']);
});
