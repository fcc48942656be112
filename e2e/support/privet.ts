import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onCleanup } from './cleanup.ts';
import { type Answer, type AskOptions, ask } from './client.ts';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(PROJECT_ROOT, 'dist/apps/cli/main.js');

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'privet-test-'));
  onCleanup(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export interface Setup {
  /** Start from the shipped files instead of an empty folder. */
  shipped?: boolean;
  /** Further lines for the main configuration. */
  config?: string;
  /** Becomes user.action. */
  actions?: string;
  /** Becomes user.filter. */
  filters?: string;
  files?: Record<string, string | Buffer>;
  env?: Record<string, string>;
  /** A command that prepares the ground, and then becomes the one in its further arguments. */
  launcher?: string[];
}

/** Writes a configuration that listens on a free loopback port, and gives its folder. */
export function writeSetup({ shipped, config = '', actions, filters, files = {} }: Setup): string {
  const folder = scratchFolder();
  const own = { 'user.action': actions, 'user.filter': filters };
  let base = 'actionsfile user.action\nfilterfile user.filter\n';
  if (shipped) {
    cpSync(join(PROJECT_ROOT, 'config'), folder, { recursive: true });
    base = readFileSync(join(folder, 'config'), 'latin1').replace(/^listen-address.*$/m, '');
  }
  const listen = config.includes('listen-address') ? '' : 'listen-address 127.0.0.1:0\n';
  for (const [name, text] of Object.entries({ config: `${listen}${base}${config}\n`, ...own, ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (text !== undefined || !shipped) writeFileSync(join(folder, name), text ?? '');
  }
  return folder;
}

/** `output` has standard error too. */
interface Printed {
  stdout: string;
  output: string;
}

export interface Spawned<Seen = Printed> {
  child: ChildProcessWithoutNullStreams;
  /** What it has printed so far. */
  seen: Seen;
  exited: Promise<number | null>;
}

export type Finished<Seen = Printed> = Seen & { status: number | null };

export function spawnPrivet(
  args: string[],
  home: string,
  env: Record<string, string> = {},
  launcher: string[] = [],
): Spawned {
  const places = { HOME: home, XDG_CONFIG_HOME: join(home, 'xdg-config'), XDG_STATE_HOME: join(home, 'xdg-state') };
  const [program = '', ...words] = [...launcher, process.execPath, BIN, ...args];
  const child = spawn(program, words, { env: { ...process.env, ...places, ...env } });
  const seen = { stdout: '', output: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => {
    seen.stdout += text;
    seen.output += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text) => {
    seen.output += text;
  });
  const exited = once(child, 'close').then(([status]) => status as number | null);
  onCleanup(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  return { child, seen, exited };
}

/** Runs a command to its end. */
export async function runPrivet(
  args: string[],
  home = scratchFolder(),
  env: Record<string, string> = {},
): Promise<Finished> {
  const { seen, exited } = spawnPrivet(args, home, env);
  return { status: await exited, ...seen };
}

export interface Privet {
  port: number;
  /** The admin pages, opened directly. */
  url: string;
  folder: string;
  stateFolder: string;
  child: ChildProcess;
  exited: Promise<number | null>;
  /** All that it has printed so far. */
  output(): string;
  read(name: string): string;
  write(name: string, text: string | Buffer): void;
  /** One request through the proxy. A URL that starts with "/" goes to the admin pages directly. */
  ask(url: string, options?: AskOptions): Promise<Answer>;
  /** An API call with its token. */
  // biome-ignore lint/suspicious/noExplicitAny: tests look into whatever JSON comes back
  api(method: string, path: string, body?: unknown): Promise<{ status: number; json: any }>;
  stop(): Promise<number | null>;
}

/** Starts the built product on the configuration in `folder`, and waits until it listens. */
export async function startIn(
  folder: string,
  env?: Record<string, string>,
  args = [join(folder, 'config')],
  launcher?: string[],
): Promise<Privet> {
  const { child, seen, exited } = spawnPrivet(args, folder, env, launcher);
  const port = await new Promise<number>((resolve, reject) => {
    child.stdout.on('data', () => {
      const found = /listening on \S*:(\d+)/.exec(seen.stdout);
      if (found) resolve(Number(found[1]));
    });
    exited.then(() => reject(new Error(`Privet did not start:\n${seen.output}`)));
  });
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    folder,
    stateFolder: join(folder, 'xdg-state', 'privet'),
    child,
    exited,
    output: () => seen.output,
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    write: (name, text) => writeFileSync(join(folder, name), text),
    ask: (url, options) => ask(port, url, options),
    async api(method, path, body) {
      const { token } = JSON.parse((await ask(port, '/api/session')).text);
      const headers = {
        'X-Privet-Token': token,
        ...(body === undefined ? {} : { 'Content-Type': 'application/json' }),
      };
      const answer = await ask(port, path, { method, headers, body: JSON.stringify(body) });
      return { status: answer.status, json: JSON.parse(answer.text) };
    },
    stop() {
      child.kill('SIGTERM');
      return exited;
    },
  };
}

export function startPrivet(setup: Setup = {}): Promise<Privet> {
  return startIn(writeSetup(setup), setup.env, undefined, setup.launcher);
}

export function startEditable(setup: Setup = {}): Promise<Privet> {
  return startPrivet({ ...setup, config: `enable-edit-actions 1\n${setup.config ?? ''}` });
}
