import { existsSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ask } from '../support/client.ts';
import { closedPort, startOrigin } from '../support/origins.ts';
import { type Privet, runPrivet, scratchFolder, startIn, startPrivet, writeSetup } from '../support/privet.ts';

const origin = await startOrigin();
const blocking = (reason: string) => `{+block{${reason}}}\n/\n`;
const pageFrom = (privet: Privet) => async () => (await privet.ask(origin.url)).text;

describe('reloading', () => {
  test('follows a file that is rewritten, replaced, or swapped behind a symlink', async () => {
    const privet = await startPrivet({ files: { one: blocking('by link'), two: blocking('by swap') } });
    const at = (name: string) => join(privet.folder, name);
    privet.write('user.action', blocking('in place'));
    await expect.poll(pageFrom(privet)).toContain('in place');
    privet.write('new', blocking('by rename'));
    renameSync(at('new'), at('user.action'));
    await expect.poll(pageFrom(privet)).toContain('by rename');
    for (const [name, reason] of [
      ['one', 'by link'],
      ['two', 'by swap'],
    ] as const) {
      symlinkSync(at(name), at('link'));
      renameSync(at('link'), at('user.action'));
      await expect.poll(pageFrom(privet)).toContain(reason);
    }
  });

  test('keeps the last good rules through an error and a missing file, and says why', async () => {
    const privet = await startPrivet({ actions: blocking('good') });
    privet.write('user.action', '\n{+blokk}\n/\n');
    await expect.poll(privet.output).toMatch(/user\.action:2: unknown action or alias "\+blokk".*\n +2 \| \{\+blokk\}/);
    expect(await pageFrom(privet)()).toContain('good');
    expect((await privet.ask('/show-status')).text).toContain('{+blokk}');
    rmSync(join(privet.folder, 'user.action'));
    await expect.poll(privet.output).toContain('no such file');
    expect(await pageFrom(privet)()).toContain('good');
    privet.write('user.action', blocking('mended'));
    await expect.poll(pageFrom(privet)).toContain('mended');
  });

  test('SIGHUP reloads, and reopens a rotated log', async () => {
    const privet = await startPrivet({ config: 'logfile log' });
    renameSync(join(privet.folder, 'log'), join(privet.folder, 'log.1'));
    privet.child.kill('SIGHUP');
    await expect.poll(() => existsSync(join(privet.folder, 'log')) && privet.read('log')).toContain('reloaded');
  });

  test('a listen-address that cannot be had leaves the old one in use', async () => {
    const privet = await startPrivet({ config: `listen-address 127.0.0.1:${await closedPort()}` });
    privet.write('config', `listen-address ${origin.authority}\n`);
    await expect.poll(privet.output).toContain('address already in use');
    expect(await pageFrom(privet)()).toBe('ok');
  });

  test('a new deny-access reaches connections that are open', async () => {
    const privet = await startPrivet();
    const agent = new Agent({ keepAlive: true });
    expect((await privet.ask('/show-status', { agent })).status).toBe(200);
    privet.write('config', `${privet.read('config')}permit-access 127.0.0.2\n`);
    await expect.poll(async () => (await privet.ask('/show-status', { agent })).status).toBe(403);
  });

  test('a new listen-address and a new file take effect', async () => {
    const privet = await startPrivet({ files: { 'more.action': blocking('more') } });
    const port = await closedPort();
    privet.write(
      'config',
      `${privet.read('config')}listen-address 127.0.0.2:${port}\nlisten-address 127.0.0.1:${port}\nactionsfile more\n`,
    );
    await expect.poll(() => ask(port, origin.url).then(({ text }) => text, String)).toContain('more');
    expect(await pageFrom(privet)()).toContain('more');
  });
});

describe('encodings', () => {
  const text = `# für\r\n${blocking('Für später').replaceAll('\n', '\r\n')}`;
  test.each([
    ['CRLF', (each: string) => Buffer.from(each)],
    ['a lone CR', (each: string) => Buffer.from(each.replace(/\r?\n/g, '\r'))],
    ['a byte-order mark', (each: string) => Buffer.from(`\ufeff${each}`)],
    ['UTF-16', (each: string) => Buffer.from(`\ufeff${each}`, 'utf16le')],
    ['Latin-1', (each: string) => Buffer.from(each, 'latin1')],
  ])('files with %s work as clean ones do', async (_name, encode) => {
    const config = 'listen-address 127.0.0.1:0\r\nactionsfile für.action\r\n';
    const privet = await startPrivet({ files: { config: encode(config), 'für.action': encode(text) } });
    expect(await pageFrom(privet)()).toContain('Für später');
  });
});

describe('the command', () => {
  const BROKEN = {
    config: 'forward-socks5 / 127.0.0.1:9050\nbufer-limit 1',
    actions: '{+blok}\n/(\n',
    filters: 'FILTER: x\ns/(//\n',
  };

  test('exits with 1 on an error, naming file, line and cause', async () => {
    const { status, output } = await runPrivet([join(writeSetup(BROKEN), 'config')]);
    expect(status).toBe(1);
    expect(output).toMatch(/config:4: error: forward-socks5 needs .*\n +4 \| forward-socks5 \/ 127.0.0.1:9050/);
  });

  test('--config-test lists every error and warning at once', async () => {
    const { status, output } = await runPrivet(['--config-test', join(writeSetup(BROKEN), 'config')]);
    expect(status).toBe(1);
    expect(output.match(/[\w.]+:\d+: \w+/g)).toEqual([
      'config:4: error',
      'config:5: warning',
      'user.action:1: error',
      'user.action:2: error',
      'user.filter:2: warning',
    ]);
  });

  test.each([
    [{ config: 'permit-access 192.0.2.0/24' }, 'add "permit-access 127.0.0.1"'],
    [
      { config: 'actionsfile default', files: { 'default.action': '{+limit-connect{,}}\n/\n' } },
      'block every HTTPS site',
    ],
    [{ config: 'permit-access localhost' }, '0 warnings'],
  ])('warns of settings that shut their owner out: %j', async (setup, expected) => {
    expect(await runPrivet(['--config-test', join(writeSetup(setup), 'config')])).toMatchObject({
      status: 0,
      output: expect.stringContaining(expected),
    });
  });

  test('the first run creates files that load cleanly, and no later run overwrites them', async () => {
    const home = scratchFolder();
    const userFile = join(home, 'xdg-config/privet/user.action');
    expect(await runPrivet(['--config-test'], home)).toMatchObject({
      status: 0,
      output: expect.stringContaining('0 errors, 0 warnings'),
    });
    writeFileSync(userFile, '# mine\n');
    rmSync(join(home, 'xdg-config/privet/config'));
    await runPrivet(['--config-test'], home);
    expect(readFileSync(userFile, 'utf8')).toBe('# mine\n');
  });

  test('--pidfile holds the process id while it runs', async () => {
    const folder = writeSetup({});
    const privet = await startIn(folder, {}, ['--no-daemon', '--pidfile', join(folder, 'pid'), join(folder, 'config')]);
    expect(privet.read('pid')).toBe(`${privet.child.pid}\n`);
    expect(await privet.stop()).toBe(0);
    expect(existsSync(join(folder, 'pid'))).toBe(false);
  });

  test('a port in use gives one line', async () => {
    const { status, output } = await runPrivet([
      join(writeSetup({ config: `listen-address ${origin.authority}` }), 'config'),
    ]);
    expect([status, output]).toEqual([
      1,
      `privet: cannot listen on ${origin.authority}: address already in use; stop what uses it, or change listen-address\n`,
    ]);
  });

  test.each([
    ['--version', 0, /^Privet \d+\.\d+\.\d+\n$/],
    ['--help', 0, /--config-test/],
    ['status', 1, /"status" is neither a command nor a file/],
    ['/no/such/config', 1, /cannot read the configuration: no such file/],
  ])('%s', async (argument, status, output) => {
    expect(await runPrivet([argument])).toMatchObject({ status, output: expect.stringMatching(output) });
  });
});

describe('the log file', () => {
  test('debug 512 gives the Common Log Format and nothing else', async () => {
    const privet = await startPrivet({
      config: 'logdir logs\nlogfile access\ndebug 512',
      files: { 'logs/access': '' },
    });
    await privet.ask(`${origin.url}/a"b`);
    const line = /^127\.0\.0\.1 - - \[\d\d\/\w{3}\/\d{4}:[\d:]{8} \+0000\] "GET http:\S+\/a\\"b HTTP\/1\.1" 200 2\n$/;
    await expect.poll(() => privet.read('logs/access')).toMatch(line);
  });

  test('debug 1024 logs only what was stopped, and 8 hides cookies', async () => {
    const privet = await startPrivet({ config: 'logfile log\ndebug 1024\ndebug 8', actions: '{+block{Ad}}\n/ad\n' });
    await privet.ask(`${origin.url}/fine`, { headers: { Cookie: 'id=secret' } });
    await privet.ask(`${origin.url}/ad`);
    await expect.poll(() => privet.read('log')).toContain('/ad: blocked (Ad)');
    expect(privet.read('log')).toContain('Cookie: (hidden)');
    expect(privet.read('log')).not.toMatch(/forwarded|secret/);
  });
});
