import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ask, openTunnel } from '../support/client.ts';
import { closedPort, startOrigin } from '../support/origins.ts';
import { BIN, PROJECT_ROOT, scratchFolder, startPrivet, writeSetup } from '../support/privet.ts';
import { isRunning, portIn, runAs, spawnAs, startDaemon } from '../support/privoxy-link.ts';

const origin = await startOrigin(() => ({ body: 'hello', headers: { 'Content-Type': 'text/html' } }));
const PATIENCE = { timeout: 20_000 };
const LINE_START = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3} [\da-f]+ /;
const isLinux = process.platform === 'linux';
const canChangeUser =
  isLinux &&
  process.getuid?.() === 0 &&
  spawnSync(process.execPath, [BIN, '--version'], { uid: 65534, gid: 65534 }).status === 0;

describe.runIf(isLinux)('through a link named privoxy', () => {
  it('reads ./config, detaches, and stops on SIGTERM', async () => {
    const folder = writeSetup({ config: 'logfile log\nzzzzzz 1' });
    const { pid, port, pidFile, stdout, stderr } = await startDaemon(folder);
    expect([stdout, stderr]).toEqual(['', expect.stringContaining('unknown directive "zzzzzz"')]);
    expect((await ask(port, `${origin.url}/`)).text).toBe('hello');
    // Its name, and that it leads a group and a session of its own.
    expect(readFileSync(`/proc/${pid}/stat`, 'utf8')).toMatch(new RegExp(`\\(privoxy\\) \\w \\d+ ${pid} ${pid} `));
    expect(existsSync(join(folder, 'xdg-config'))).toBe(false);
    process.kill(pid, 'SIGTERM');
    await expect.poll(() => isRunning(pid), PATIENCE).toBe(false);
    expect(existsSync(pidFile)).toBe(false);
  });

  it.runIf(canChangeUser)("starts as Debian's unit has it", async () => {
    const folder = writeSetup({ config: 'logfile log' });
    chmodSync(folder, 0o755);
    const { pid, port } = await startDaemon(folder, ['--user', 'nobody', join(folder, 'config')]);
    expect(readFileSync(`/proc/${pid}/status`, 'utf8')).toMatch(/^Uid:(\t65534){4}$/m);
    expect((await ask(port, `${origin.url}/`)).text).toBe('hello');
  });

  it.each([
    ['a port in use', `listen-address ${origin.authority}`, [], 'cannot listen on'],
    ['a faulty line', 'forward /', [], 'config:4: error'],
    ['a log that cannot be opened', 'logfile missing/log', [], 'cannot open the log file'],
    ['a pid file that cannot be written', '', ['--pidfile', 'missing/pid'], 'cannot write the pid file'],
    ['a missing file, though named like a command', '', ['check'], 'check: error: cannot read the configuration'],
    ['an unknown option', '', ['--demon'], 'privoxy: unknown option --demon'],
  ])('exits 1 for %s', async (_case, config, args, cause) => {
    const folder = writeSetup({ config });
    const result = await runAs('privoxy', ['--pidfile', 'pid', ...args], folder);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
    expect(existsSync(join(folder, 'pid'))).toBe(false);
  });

  it('tests ./config without detaching, and makes none where it is missing', async () => {
    expect((await runAs('privoxy', ['--config-test'], writeSetup({}))).stdout).toContain('config: usable');
    expect((await runAs('privoxy', [], scratchFolder())).status).toBe(1);
  });

  it('stays with --no-daemon, and logs to standard error too', async () => {
    const folder = writeSetup({ config: 'logfile log\ndebug 1' });
    const { child, seen } = spawnAs('privoxy', ['--no-daemon', '--pidfile', 'pid'], folder);
    await ask(await portIn(() => seen.stdout), `${origin.url}/a`);
    const line = ` Request: ${origin.authority}/a\n`;
    await expect.poll(() => seen.stderr, PATIENCE).toContain(line);
    await expect.poll(() => readFileSync(join(folder, 'log'), 'utf8'), PATIENCE).toContain(line);
    expect(readFileSync(join(folder, 'pid'), 'utf8')).toBe(`${child.pid}\n`);
  });

  it('reopens a rotated log on SIGHUP', async () => {
    const { pid, port, logFile, log } = await startDaemon(writeSetup({ config: 'logfile log\ndebug 1' }));
    renameSync(logFile, `${logFile}.1`);
    process.kill(pid, 'SIGHUP');
    await expect.poll(log, PATIENCE).toContain('Info: reloaded');
    await ask(port, `${origin.url}/after`);
    await expect.poll(log, PATIENCE).toContain('/after');
    expect(readFileSync(`${logFile}.1`, 'utf8')).not.toContain('/after');
  });

  it('lets an external filter write to standard error in the background', async () => {
    const folder = writeSetup({
      config: 'logfile log\nenable-external-filters 1',
      actions: '{+external-filter{loud}}\n/\n',
      filters: 'EXTERNAL-FILTER: loud Shouts\necho noise >&2 && tr a-z A-Z\n',
    });
    expect((await ask((await startDaemon(folder)).port, `${origin.url}/`)).text).toBe('HELLO');
  });
});

it('the package installs no command named privoxy', () => {
  expect(Object.keys(JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8')).bin)).toEqual(['privet']);
});

describe('log-format privoxy', () => {
  const actions = '{+block{Ads}}\n/ad\nblocked.test\n{+redirect{http://elsewhere.test/}}\n/moved\n';

  async function logOfTraffic(debug: string) {
    const dead = `127.0.0.1:${await closedPort()}`;
    const config = `log-format privoxy\nlogfile log\n${debug}\nforward /relayed ${dead}\nzzzzzz 1`;
    const privet = await startPrivet({ actions, config });
    for (const path of ['/', '/ad?x=1', '/moved', '/relayed']) await privet.ask(`${origin.url}${path}`);
    for (const url of [`http://${dead}/`, 'http://p.p/show-status', '/api/session']) await privet.ask(url);
    await openTunnel(privet.port, 'blocked.test:443');
    await openTunnel(privet.port, origin.authority);
    privet.child.kill('SIGINT');
    await privet.exited;
    return { dead, folder: privet.folder, lines: privet.read('log').trimEnd().split('\n') };
  }

  it('has one Request line for each request, and one Crunch line for each answer of its own', async () => {
    const { dead, lines } = await logOfTraffic('debug 1\ndebug 1024');
    expect(lines.filter((line) => !LINE_START.test(line))).toEqual([]);
    const traffic = lines.map((line) => line.replace(LINE_START, '')).filter((line) => !line.startsWith('Error'));
    const expected = [
      ...['/', '/', '/ad?x=1', '/moved', '/relayed'].map((path) => `Request: ${origin.authority}${path}`),
      ...[`${dead}/`, 'p.p/show-status', 'blocked.test:443/'].map((name) => `Request: ${name}`),
      `Crunch: Blocked: ${origin.url}/ad?x=1`,
      'Crunch: Blocked: blocked.test:443',
      `Crunch: Redirected: ${origin.url}/moved`,
      `Crunch: Forwarding failed: ${origin.url}/relayed`,
      `Crunch: Connection failure: http://${dead}/`,
      'Crunch: CGI Call: http://p.p/show-status',
    ];
    expect(traffic.sort()).toEqual(expected.sort());
  });

  it.runIf(existsSync('/usr/bin/privoxy-log-parser')).each(['debug 1\ndebug 1024', 'debug -1'])(
    'is counted rightly by privoxy-log-parser under %j',
    async (debug) => {
      const { folder } = await logOfTraffic(debug);
      const { stdout } = spawnSync('privoxy-log-parser', ['--statistics', join(folder, 'log')], { encoding: 'utf8' });
      const counts = ['requests total: 8\n', 'Crunches: 6 ', 'Blocks: 2 ', 'redirections: 1 ', 'failures: 1 '];
      for (const count of counts) expect(stdout).toContain(count);
    },
  );

  it('names a tunnel while it is open', async () => {
    const privet = await startPrivet({ config: 'log-format privoxy\ndebug 1' });
    await openTunnel(privet.port, origin.authority);
    await expect.poll(privet.output, PATIENCE).toContain(`Request: ${origin.authority}/\n`);
  });

  it('tells an untrusted site from a blocked one', async () => {
    const privet = await startPrivet({
      config: 'log-format privoxy\ndebug 1024\ntrustfile t',
      files: { t: '~a.test\n' },
    });
    await privet.ask(`${origin.url}/`);
    await expect.poll(privet.output, PATIENCE).toContain(`Crunch: Untrusted: ${origin.url}/\n`);
  });
});

describe('privet without CONFIG', () => {
  it.each([[['--config-test']], [['check']], [['preset']]])('%j says that it did not read ./config', async (args) => {
    const folder = scratchFolder();
    expect((await runAs('privet', args, folder)).stderr).not.toContain('did not read');
    writeFileSync(join(folder, 'config'), 'forward /\n');
    const result = await runAs('privet', args, folder);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('did not read ./config') });
  });

  it('says nothing where ./config is its own file, or a folder', async () => {
    const folder = scratchFolder();
    await runAs('privet', ['--config-test'], folder);
    const options = { env: { ...process.env, XDG_CONFIG_HOME: join(folder, 'xdg-config') }, encoding: 'utf8' } as const;
    for (const cwd of [join(folder, 'xdg-config/privet'), PROJECT_ROOT]) {
      expect(spawnSync(process.execPath, [BIN, '--config-test'], { ...options, cwd }).stderr).toBe('');
    }
  });
});
