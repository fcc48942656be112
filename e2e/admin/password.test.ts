import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openRaw } from '../support/client.ts';
import { type App, openApp } from '../support/page-checks.ts';
import { fromNetwork, PASSWORD, runPasswordCommand } from '../support/password.ts';
import { type Privet, startPrivet } from '../support/privet.ts';

const BASIC = `Basic ${Buffer.from(`anyone:${PASSWORD}`).toString('base64')}`;

let privet: Privet;

beforeAll(async () => {
  privet = await startPrivet({ shipped: true, config: 'trust-x-forwarded-for 1\ndebug 65535' });
});

function logIn(password: string, address?: string) {
  const headers = { ...fromNetwork(address), 'Content-Type': 'application/json' };
  return privet.ask('/api/session', { method: 'POST', headers, body: JSON.stringify({ password }) });
}

async function newCookie() {
  return (await logIn(PASSWORD)).headers['set-cookie']?.[0]?.split(';')[0] ?? '';
}

async function statusWith(headers: Record<string, string>) {
  return (await privet.ask('/api/presets', { headers: { ...fromNetwork(), ...headers } })).status;
}

describe('privet password', () => {
  const file = () => join(privet.stateFolder, 'admin-password');

  test('keeps a salted hash that only its owner can read', async () => {
    expect((await runPasswordCommand(privet)).status).toBe(0);
    const first = readFileSync(file(), 'utf8');
    await runPasswordCommand(privet);
    expect(first).toMatch(/^scrypt[\d-]+:[\da-f]{32}:[\da-f]{64}\n$/);
    expect(readFileSync(file(), 'utf8')).not.toBe(first);
    expect(statSync(file()).mode & 0o777).toBe(0o600);
  });

  test.each([
    ['short\n', [], '8 to 1024 characters'],
    ['', [], 'no password was given'],
    ['', ['on-the-command-line'], 'other users can see arguments'],
  ])('refuses %j %j and changes nothing', async (input, args, cause) => {
    const before = readFileSync(file(), 'utf8');
    expect(await runPasswordCommand(privet, input, args)).toMatchObject({
      status: 1,
      output: expect.stringContaining(cause),
    });
    expect(readFileSync(file(), 'utf8')).toBe(before);
  });

  test('a damaged hash lets nobody in, and --remove shuts the network out', async () => {
    writeFileSync(file(), '');
    expect((await logIn('', '192.0.2.99')).status).toBe(401);
    await runPasswordCommand(privet, '', ['--remove']);
    expect((await logIn(PASSWORD)).status).toBe(403);
  });
});

describe('with a password set', () => {
  beforeAll(async () => {
    await runPasswordCommand(privet);
  });

  test('a client on the network needs it, and one on this machine does not', async () => {
    expect(await statusWith({})).toBe(401);
    expect((await privet.ask('/api/presets')).status).toBe(200);
  });

  test('logging in gives a cookie that scripts, other sites and other addresses cannot use', async () => {
    const [cookie = ''] = (await logIn(PASSWORD)).headers['set-cookie'] ?? [];
    expect(cookie).toMatch(/; Path=\/api;.*; HttpOnly; SameSite=Strict$/);
    const Cookie = `other=1; ${cookie.split(';')[0]}`;
    expect(await statusWith({ Cookie })).toBe(200);
    expect(await statusWith({ Cookie, ...fromNetwork('192.0.2.8') })).toBe(401);
    expect(await statusWith({ Cookie, Origin: 'http://other.test' })).toBe(403);
    expect(await statusWith({ Cookie: 'privet_session=made-up' })).toBe(401);
  });

  test('scripts use Basic or Bearer, and still need the token for a change', async () => {
    expect(await statusWith({ Authorization: BASIC })).toBe(200);
    expect(await statusWith({ Authorization: `Bearer ${Buffer.from(PASSWORD).toString('latin1')}` })).toBe(200);
    expect(await statusWith({ Authorization: 'Bearer wrong' })).toBe(401);
    const headers = { ...fromNetwork(), Authorization: BASIC };
    expect((await privet.ask('/api/presets/current', { method: 'PUT', headers })).status).toBe(403);
  });

  test('guesses are limited, also when sent together, and then the right password must wait too', async () => {
    const answers = await Promise.all(Array.from({ length: 8 }, (_, at) => logIn(`guess ${at}`, '192.0.2.66')));
    expect(answers.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);
    expect(Number((await logIn(PASSWORD, '192.0.2.66')).headers['retry-after'])).toBeGreaterThan(0);
    expect(await statusWith({ Authorization: BASIC, ...fromNetwork('192.0.2.66') })).toBe(429);
    expect(await statusWith({ Authorization: BASIC })).toBe(200);
  });

  test('neither cookie nor password shows in show-request or the log', async () => {
    const Cookie = await newCookie();
    const { text } = await privet.ask('/show-request?marker', { headers: { Cookie, Authorization: BASIC } });
    expect(text).toContain('Cookie: privet_session=(hidden)');
    await expect.poll(privet.output).toMatch(/show-request\?marker: request headers/);
    for (const secret of [Cookie.split('=')[1], BASIC.split(' ')[1], PASSWORD]) {
      expect(text + privet.output()).not.toContain(secret);
    }
  });

  test('logging out ends the session on the server', async () => {
    const Cookie = await newCookie();
    const { token } = (await privet.api('GET', '/api/session')).json;
    await privet.ask('/api/session', {
      method: 'DELETE',
      headers: { ...fromNetwork(), Cookie, 'X-Privet-Token': token },
    });
    expect(await statusWith({ Cookie })).toBe(401);
  });

  test('a new password ends sessions, requests under way and the old password', async () => {
    const Cookie = await newCookie();
    const { token } = (await privet.api('GET', '/api/session')).json;
    const underWay = await openRaw(privet.port);
    const head = ['POST /api/trace HTTP/1.1', `Host: 127.0.0.1:${privet.port}`, 'X-Forwarded-For: 192.0.2.7'];
    const rest = [
      `Cookie: ${Cookie}`,
      `X-Privet-Token: ${token}`,
      'Content-Type: application/json',
      'Content-Length: 9',
    ];
    underWay.send([...head, ...rest, '', '{'].join('\r\n'));
    await runPasswordCommand(privet, 'another password');
    await underWay.closed;
    expect(underWay.received()).toBe('');
    expect([await statusWith({ Cookie }), await statusWith({ Authorization: BASIC })]).toEqual([401, 401]);
  });
});

describe.each([
  ['direct', '192.0.2.20', 'Advanced'],
  ['proxy', '192.0.2.21', 'Medium'],
] as const)('a browser on the network, %s', (via, address, preset) => {
  let app: App;
  const presetButton = () => app.page.getByRole('button', { name: `Set to ${preset}`, disabled: false });

  async function enter(password: string) {
    await app.page.getByLabel('Admin password').fill(password);
    await app.page.getByRole('button', { name: 'Log in' }).click();
  }

  beforeAll(async () => {
    await runPasswordCommand(privet, '', ['--remove']);
    app = await openApp(privet, { via, extraHTTPHeaders: fromNetwork(address) });
  });

  test('is told where no password is set', async () => {
    await app.page.goto('/presets');
    await app.page.getByRole('heading', { name: 'No admin password is set' }).waitFor();
    await app.expectClean();
  });

  test('logs in once there is one', async () => {
    await runPasswordCommand(privet);
    await app.page.getByRole('button', { name: 'Check again' }).click();
    await enter('not it');
    await app.page.getByText('That is not the admin password.').waitFor();
    await app.expectClean();
    await enter(PASSWORD);
    await presetButton().waitFor();
  });

  test('is asked again when its login ends, and goes on where it was', async () => {
    await runPasswordCommand(privet);
    await presetButton().click();
    await enter(PASSWORD);
    await presetButton().click();
    await expect.poll(async () => (await privet.api('GET', '/api/presets')).json.inForce).toBe(preset);
  });

  test('logs out', async () => {
    await app.page.getByRole('button', { name: 'Log out' }).click();
    await app.page.getByRole('heading', { name: 'Log in' }).waitFor();
  });
});
