import { existsSync } from 'node:fs';
import { causeOf } from '../../server/base/system-error.ts';
import { readArguments, UsageError } from './arguments.ts';
import { ensureUserConfig } from './first-run.ts';
import { findFolders } from './folders.ts';
import { HELP } from './help.ts';
import { VERSION } from './package-info.ts';

/** Takes the arguments after its name, and gives the exit status, or undefined while the proxy runs. */
type Command = (args: string[]) => Promise<number | undefined>;

/** Each loads only what it needs. */
const SUBCOMMANDS = {
  trace: async (args) => (await import('./trace.ts')).traceCommand(args),
  preset: async (args) => (await import('./preset.ts')).presetCommand(args),
  check: async (args) => (await import('./check.ts')).checkCommand(args),
  password: async (args) => (await import('./password.ts')).passwordCommand(args),
} satisfies Record<string, Command>;

const OPTIONS = {
  'config-test': { type: 'boolean' },
  pidfile: { type: 'string' },
  user: { type: 'string' },
  'no-daemon': { type: 'boolean' },
  version: { type: 'boolean' },
} as const;

/** Privoxy has these. To ignore them would leave a service less confined than its owner believes. */
const REFUSED_OPTION = /^--(chroot|pre-chroot-nslookup)(?=$|=)/;

function isSubcommand(word: string): word is keyof typeof SUBCOMMANDS {
  return Object.hasOwn(SUBCOMMANDS, word);
}

async function runCommand(args: string[]): Promise<number | undefined> {
  const refused = REFUSED_OPTION.exec(args.find((word) => REFUSED_OPTION.test(word)) ?? '')?.[0];
  if (refused) throw new UsageError(`${refused} is not supported: confine Privet with systemd or a container`);
  const { values, positionals } = readArguments(args, OPTIONS);
  if (values.version) {
    console.log(`Privet ${VERSION}`);
    return 0;
  }
  if (positionals.length > 1) throw new UsageError('give one command or one configuration file');
  const [word = ''] = positionals;
  if (/^[a-z-]+$/.test(word) && !existsSync(word))
    throw new Error(`"${word}" is neither a command nor a file (see privet --help)`);
  const account = values.user === undefined ? undefined : (await import('./account.ts')).findAccount(values.user);
  const folders = account?.folders ?? findFolders();
  account?.enter(positionals.length === 0 ? [folders.config, folders.state] : [folders.state]);
  const configPath = positionals[0] ?? (await ensureUserConfig(folders.config));
  if (values['config-test']) return (await import('./config-test.ts')).testConfiguration(configPath);
  return (await import('./run.ts')).run({ configPath, stateFolder: folders.state, pidFile: values.pidfile, account });
}

// A closed terminal or pipe must not stop the proxy.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const words = process.argv.slice(2);
const [first = '', ...rest] = words;
try {
  if (words.includes('--help') || words.includes('-h')) console.log(HELP[isSubcommand(first) ? first : 'run']);
  else process.exitCode = await (isSubcommand(first) ? SUBCOMMANDS[first](rest) : runCommand(words));
} catch (error) {
  const isUsage = error instanceof UsageError;
  const advice = isUsage ? ` (see privet ${isSubcommand(first) ? `${first} ` : ''}--help)` : '';
  console.error(`privet: ${causeOf(error)}${advice}`);
  process.exit(isUsage ? 2 : 1);
}
