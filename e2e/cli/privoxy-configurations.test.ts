import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { closedPort } from '../support/origins.ts';
import { PROJECT_ROOT, startPrivet } from '../support/privet.ts';

describe('listen-address *:PORT', () => {
  const hasIPv6 = Object.values(networkInterfaces()).some((each) => each?.some(({ address }) => address === '::1'));

  it('takes every address, and still knows itself', async () => {
    const privet = await startPrivet({ config: 'listen-address *:0' });
    for (const host of hasIPv6 ? ['127.0.0.1', '[::1]'] : ['127.0.0.1']) {
      expect((await fetch(`http://${host}:${privet.port}/health`)).status).toBe(200);
    }
    expect((await privet.ask(`http://127.0.0.2:${privet.port}/health`)).text).toContain('"ok"');
  });

  it('stands for other lines with its port', async () => {
    const port = await closedPort();
    const privet = await startPrivet({ config: `listen-address [::1]:${port}\nlisten-address *:${port}` });
    expect((await privet.ask('/health')).status).toBe(200);
  });
});

describe("the Dockerfile's health check", () => {
  async function check(port: number) {
    const dockerfile = readFileSync(join(PROJECT_ROOT, 'Dockerfile'), 'utf8').replaceAll('8118', String(port));
    const [, ...args]: string[] = JSON.parse(/^HEALTHCHECK CMD (.*)$/m.exec(dockerfile)?.[1] ?? '');
    const [status] = await once(spawn(process.execPath, args), 'exit');
    return status;
  }

  it.each(['', 'permit-access 192.0.2.0/24'])('passes under %j', async (config) => {
    expect(await check((await startPrivet({ config })).port)).toBe(0);
  });

  it('fails where nothing listens', async () => {
    expect(await check(await closedPort())).toBe(1);
  });
});
