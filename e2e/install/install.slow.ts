import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, it } from 'vitest';
import { onCleanup } from '../support/cleanup.ts';
import { ask } from '../support/client.ts';
import { startOrigin } from '../support/origins.ts';
import { PROJECT_ROOT, scratchFolder } from '../support/privet.ts';

const SQLITE = join(PROJECT_ROOT, 'node_modules/better-sqlite3');
const SQLITE_BINARY = 'build/Release/better_sqlite3.node';
const source = scratchFolder();
const prebuilds = scratchFolder();

async function run(cwd: string, command: string, ...args: string[]) {
  const env = {
    ...process.env,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_better_sqlite3_local_prebuilds: prebuilds,
  };
  return (await promisify(execFile)(command, args, { cwd, env })).stdout;
}

beforeAll(async () => {
  const listed = await run(PROJECT_ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  const names = listed.split('\0').filter((name) => name !== '' && existsSync(join(PROJECT_ROOT, name)));
  for (const name of names) cpSync(join(PROJECT_ROOT, name), join(source, name));
  await run(source, 'git', 'init');
  await run(source, 'git', 'add', '.');
  await run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.test', 'commit', '-m', 'Test');
  // SQLite's install script takes the checkout's binary from here, which spares minutes of compiling.
  const { version } = JSON.parse(readFileSync(join(SQLITE, 'package.json'), 'utf8'));
  const archive = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(SQLITE, 'tar', '-czf', join(prebuilds, archive), SQLITE_BINARY);
});

/** Installs as a user would, and gives the folder of the package. */
async function install(prefix: string, spec: string) {
  await run(prefix, 'npm', 'install', '--global', '--install-links', '--prefix', prefix, spec);
  return join(prefix, 'lib/node_modules/privet-proxy');
}

/** Makes the first run in an empty home folder, moves to a free port, and uses the proxy and the app. */
async function useInstalled(prefix: string) {
  const home = scratchFolder();
  const options = {
    cwd: home,
    env: { PATH: process.env.PATH, HOME: home, XDG_CONFIG_HOME: home, XDG_STATE_HOME: join(home, 'state') },
  };
  const bin = join(prefix, 'bin/privet');
  await promisify(execFile)(bin, ['--config-test'], options);
  const config = join(home, 'privet/config');
  writeFileSync(config, readFileSync(config, 'latin1').replace(/^listen-address.*/m, 'listen-address 127.0.0.1:0'));
  const child = spawn(bin, options);
  const closed = once(child, 'close');
  onCleanup(() => child.kill('SIGKILL') && closed);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => {
      output += text;
    });
  await expect.poll(() => output, { timeout: 60_000 }).toContain('Admin page:');
  const port = Number(/listening on \S*:(\d+)/.exec(output)?.[1]);
  const origin = await startOrigin(() => ({ body: 'from the origin' }));
  expect((await ask(port, `${origin.url}/`)).text).toBe('from the origin');
  expect((await ask(port, 'http://ad.doubleclick.net/')).status).toBe(403);
  const app = await ask(port, '/');
  const script = await ask(port, /<script[^>]* src="([^"]+)"/.exec(app.text)?.[1] ?? '/no-script');
  expect(script.headers['content-type']).toContain('javascript');
  child.kill('SIGTERM');
  await closed;
  return { output, hasDatabase: readFileSync(join(home, 'state/privet/privet.db')).length > 0 };
}

it('installs from npm pack, holds only what it needs, and also runs without SQLite', async () => {
  const prefix = scratchFolder();
  const packing = scratchFolder();
  cpSync(source, packing, { recursive: true });
  // This copy is newer than the source, so it is packed as it is. The other test has npm build.
  cpSync(join(PROJECT_ROOT, 'dist'), join(packing, 'dist'), { recursive: true });
  writeFileSync(join(packing, 'dist/.built'), '');
  const [{ filename, files }] = JSON.parse(await run(packing, 'npm', 'pack', '--json'));
  const paths: string[] = files.map(({ path }: { path: string }) => path);
  expect(paths.filter((path) => /\.tsx?$|\.map$|\.test\.|test-support|bench|^(e2e|scripts)\//.test(path))).toEqual([]);
  const installed = await install(prefix, join(packing, filename));
  expect(readdirSync(join(installed, 'node_modules'))).not.toContain('react');
  expect(await useInstalled(prefix)).toMatchObject({ hasDatabase: true });
  rmSync(join(installed, 'node_modules/better-sqlite3', SQLITE_BINARY));
  const { output } = await useInstalled(prefix);
  expect(output).toContain('SQLite is not built');
  expect(output).not.toContain('bindings file');
});

it('installs from a git URL', async () => {
  const prefix = scratchFolder();
  await install(prefix, `git+${pathToFileURL(source)}`);
  expect(await useInstalled(prefix)).toMatchObject({ hasDatabase: true });
});
