import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { causeOf } from '../../server/base/system-error.ts';
import { readRunArguments, UsageError } from './arguments.ts';
import { findFolders } from './folders.ts';
import { HELP } from './help.ts';
import { VERSION } from './package-info.ts';
import type { Manner } from './run.ts';
import { ensureUserConfig, warnOfUnreadConfig } from './user-config.ts';

/** Takes the arguments after its name, and gives the exit status, or undefined while the proxy runs. */
type Command = (args: string[]) => Promise<number | undefined>;

/** Each loads only what it needs. */
const SUBCOMMANDS = {
  trace: async (args) => (await import('./trace.ts')).traceCommand(args),
  preset: async (args) => (await import('./preset.ts')).presetCommand(args),
  check: async (args) => (await import('./check.ts')).checkCommand(args),
  password: async (args) => (await import('./password.ts')).passwordCommand(args),
  browse: async (args) => (await import('./browse.ts')).browseCommand(args),
  trust: async (args) => (await import('./trust.ts')).trustCommand(args),
} satisfies Record<string, Command>;

/** Node leaves a link's own name in `argv`. */
const IS_PRIVOXY = parse(process.argv[1] ?? '').name === 'privoxy';

function isSubcommand(word: string): word is keyof typeof SUBCOMMANDS {
  return Object.hasOwn(SUBCOMMANDS, word);
}

async function runCommand(args: string[]): Promise<number | undefined> {
  const { values, config = IS_PRIVOXY ? 'config' : undefined } = readRunArguments(args);
  if (values.version) {
    console.log(`Privet ${VERSION}`);
    return 0;
  }
  if (!IS_PRIVOXY && config !== undefined && /^[a-z-]+$/.test(config) && !existsSync(config)) {
    throw new Error(`"${config}" is neither a command nor a file (see privet --help)`);
  }
  let manner: Manner = IS_PRIVOXY ? 'privoxy' : 'privet';
  if (IS_PRIVOXY && !values['no-daemon'] && !values['config-test']) {
    const { enterDaemon, startDaemon } = await import('./daemon.ts');
    if (!enterDaemon()) return startDaemon();
    manner = 'daemon';
  }
  const account = values.user === undefined ? undefined : (await import('./account.ts')).findAccount(values.user);
  const folders = account?.folders ?? findFolders();
  account?.enter(config === undefined ? [folders.config, folders.state] : [folders.state]);
  const configPath = config ?? (await ensureUserConfig(folders.config));
  if (config === undefined) warnOfUnreadConfig(configPath, './config');
  if (values['config-test']) return (await import('./config-test.ts')).testConfiguration(configPath);
  const { run } = await import('./run.ts');
  return run({ configPath, stateFolder: folders.state, pidFile: values.pidfile, account, manner });
}

// A closed terminal or pipe must not stop the proxy.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const words = process.argv.slice(2);
const [first = '', ...rest] = words;
// For Privoxy, any word is the name of a file.
const subcommand = !IS_PRIVOXY && isSubcommand(first) ? first : undefined;
const name = IS_PRIVOXY ? 'privoxy' : 'privet';
try {
  if (words.includes('--help') || words.includes('-h')) console.log(HELP[subcommand ?? name]);
  else process.exitCode = await (subcommand ? SUBCOMMANDS[subcommand](rest) : runCommand(words));
} catch (error) {
  const isUsage = error instanceof UsageError;
  const advice = isUsage ? ` (see ${name} ${subcommand ? `${subcommand} ` : ''}--help)` : '';
  console.error(`${name}: ${causeOf(error)}${advice}`);
  process.exit(isUsage && !IS_PRIVOXY ? 2 : 1);
}
