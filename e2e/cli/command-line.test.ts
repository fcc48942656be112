import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ask } from '../support/client.ts';
import { closedPort, startOrigin } from '../support/origins.ts';
import { BIN, runPrivet, scratchFolder, startIn, startPrivet, writeSetup } from '../support/privet.ts';

async function runOn(folder: string, ...args: string[]) {
  return runPrivet([...args, '--config', join(folder, 'config')], folder);
}

describe('the command line', () => {
  it.each([
    [['--pidfil', 'a'], /unknown option --pidfil.*--pidfile/],
    [['--pidfile'], /needs a value/],
    [['--chroot'], /--chroot is not supported/],
    [['--pre-chroot-nslookup', 'a.test'], /--pre-chroot-nslookup is not supported/],
    [['trace'], /one URL/],
    [['trace', 'ftp://a.test/'], /not an http/],
    [['preset', 'bold'], /Cautious, Medium, Advanced/],
    [['check', '--json=1'], /takes no value/],
  ])('refuses %j in one line', async (args, cause) => {
    const { status, output } = await runPrivet(args);
    expect(status).toBe(2);
    expect(output).toMatch(/^privet: .*\n$/);
    expect(output).toMatch(cause);
  });

  it.each(['trace', 'preset', 'check'])('has help for %s', async (name) => {
    expect(await runPrivet([name, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`privet ${name}`),
    });
  });

  it('says in one line that Node is too old', async () => {
    const home = scratchFolder();
    writeFileSync(join(home, 'old.cjs'), "Object.defineProperty(process.versions, 'node', { value: '18.19.0' });");
    const result = await runPrivet([], home, { NODE_OPTIONS: `--require "${join(home, 'old.cjs')}"` });
    expect(result).toMatchObject({ status: 1, output: expect.stringMatching(/^privet: Node 18.19.0 is too old.*\n$/) });
  });
});

describe('privet trace', () => {
  it('agrees with the proxy, with local and downloaded lists, and sends and writes nothing', async () => {
    const origin = await startOrigin(() => ({ body: '! Title: Remote\n||remote.test^\n' }));
    const privet = await startPrivet({
      config: `blocklist local.txt\nblocklist ${origin.url}/list`,
      actions: '{+block{Ads.}}\nads.test\n',
      files: { 'local.txt': '! Title: Local\n||local.test^\n' },
    });
    const trace = async (url: string) => (await privet.api('POST', '/api/trace', { url })).json;
    await expect.poll(async () => (await trace('remote.test')).verdict).toBe('blocked');
    const urls = ['ads.test/a', 'local.test', 'https://remote.test/'];
    const expected = await Promise.all(urls.map(trace));
    await privet.stop();
    const state = () =>
      readdirSync(privet.stateFolder, { recursive: true, encoding: 'utf8' }).map((name) => [
        name,
        statSync(join(privet.stateFolder, name)).mtimeMs,
      ]);
    const before = state();
    for (const [at, url] of urls.entries()) {
      expect(JSON.parse((await runOn(privet.folder, 'trace', '--json', url)).stdout)).toEqual(expected[at]);
    }
    expect(state()).toEqual(before);
    expect(origin.requests).toHaveLength(1);
  });

  it('follows a header filter that rewrites the URL, and names a list that was never downloaded', async () => {
    const folder = writeSetup({
      config: `forward new.test 127.0.0.1:9\nblocklist http://127.0.0.1:${await closedPort()}/`,
      actions: '{+client-header-filter{move}}\nold.test\n',
      filters: 'CLIENT-HEADER-FILTER: move\ns/old\\.test/new.test/\n',
    });
    const { status, output } = await runOn(folder, 'trace', 'old.test/a');
    expect(status).toBe(0);
    expect(output).toMatch(/Allowed, through .*127.0.0.1:9.* sends it to http:\/\/new.test\/a/);
    expect(output).toContain('has not downloaded it yet');
    expect(existsSync(join(folder, 'xdg-state'))).toBe(false);
  });
});

describe('privet preset', () => {
  it('switches the preset of a running proxy', async () => {
    const privet = await startPrivet({ shipped: true });
    expect((await runOn(privet.folder, 'preset')).stdout).toContain('In force: Cautious');
    expect(JSON.parse((await runOn(privet.folder, 'preset', 'medium', '--json')).stdout).inForce).toBe('Medium');
    await expect.poll(async () => (await privet.api('GET', '/api/presets')).json.inForce).toBe('Medium');
  });

  it('fails where no file has the preset', async () => {
    expect(await runOn(writeSetup({}), 'preset', 'Medium')).toMatchObject({ status: 1, stdout: '' });
  });
});

describe('privet check', () => {
  it('passes the shipped files before the first run, and creates nothing', async () => {
    const home = scratchFolder();
    const { status, stdout } = await runPrivet(['check'], home);
    expect(stdout).toMatch(/0 errors, 0 warnings; (\d{3,}) of \1 expectations met/);
    expect(status).toBe(0);
    expect(readdirSync(home)).toEqual([]);
  });

  it('finds what the app finds', async () => {
    const privet = await startPrivet({
      actions: '{+block +filter{gone}}\na.test\na.test\n# Blocked URL = http://b.test/\n',
    });
    const { status, stdout } = await runOn(privet.folder, 'check', '--json');
    const { findings } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(findings).toMatchObject([{ line: 1 }, { line: 3 }, { line: 4, severity: 'error' }]);
    const [overview, check] = await Promise.all(['overview', 'check'].map((name) => privet.api('GET', `/api/${name}`)));
    expect([...(overview?.json.diagnostics ?? []), ...(check?.json.findings ?? [])]).toEqual(findings);
  });
});

/** Only root can change its user, and that user must be able to read the checkout. */
const canChangeUser =
  process.platform === 'linux' &&
  spawnSync(process.execPath, [BIN, '--version'], { uid: 65534, gid: 65534 }).status === 0;

describe.runIf(canChangeUser)('--user', () => {
  const NOBODY = 65534;

  it('refuses a user who does not exist', async () => {
    const { status, output } = await runPrivet(['--user', 'no-such-user']);
    expect({ status, output }).toEqual({ status: 1, output: 'privet: --user no-such-user: there is no such user\n' });
  });

  it('binds a port of root, then works and writes as the user alone', async () => {
    // The loopback address is the test's own, so its port is free.
    const folder = writeSetup({
      config: `listen-address 127.81.${(process.pid >> 8) & 255}.${process.pid & 255}:81\nlisten-address 127.0.0.1:0\nlogfile log\nblocklist list`,
      files: { list: '||listed.test^\n' },
    });
    chmodSync(folder, 0o755);
    const privet = await startIn(folder, {}, [
      '--user',
      'nobody',
      '--pidfile',
      join(folder, 'pid'),
      join(folder, 'config'),
    ]);
    const status = readFileSync(`/proc/${privet.child.pid}/status`, 'utf8');
    expect(status).toMatch(/^Uid:(\t65534){4}\nGid:(\t65534){4}$/m);
    expect(status).toMatch(/^Groups:\t65534 $/m);
    expect(privet.output()).toContain(':81,');
    const port = Number(/127\.0\.0\.1:(\d+)/.exec(privet.output())?.[1]);
    expect((await ask(port, 'http://listed.test/')).status).toBe(403);
    privet.write('user.action', '{+block}\nlater.test\n');
    await expect.poll(() => privet.read('log')).toContain('reloaded');
    expect((await ask(port, 'http://later.test/')).status).toBe(403);
    expect(await privet.stop()).toBe(0);
    const written = readdirSync(privet.stateFolder, { recursive: true, encoding: 'utf8' });
    expect(written).toContain('privet.db');
    const paths = [join(folder, 'log'), ...['', ...written].map((name) => join(privet.stateFolder, name))];
    expect(paths.filter((path) => statSync(path).uid !== NOBODY)).toEqual([]);
  });

  it('gives the user the files of the first run', async () => {
    const home = scratchFolder();
    chmodSync(home, 0o755);
    expect((await runPrivet(['--user', `nobody.${NOBODY}`, '--config-test'], home)).status).toBe(0);
    expect(statSync(join(home, 'xdg-config/privet/user.action'))).toMatchObject({ uid: NOBODY, gid: NOBODY });
  });
});
