#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { causeOf } from '../../server/system-error.ts';
import { ensureUserConfig } from './first-run.ts';
import { findFolders } from './folders.ts';
import { VERSION } from './package-info.ts';

const USAGE = `Usage: privet [options] [CONFIG]
       privet password [--remove]

Runs the proxy in the foreground. CONFIG is a main configuration file in Privoxy's syntax.
Without it, Privet uses its own, which it creates on the first run.

  --config-test    list every error and warning in the files, and exit
  --pidfile FILE   write the process id to FILE
  --no-daemon      accepted for Privoxy's sake; Privet never detaches
  --version        print the version
  --help           print this help

privet password sets the admin password, with which clients on other machines may use the admin app.
It asks for it, or reads it from standard input. --remove shuts those clients out again.`;

/** Takes the arguments after its name, and gives the exit status. */
type Subcommand = (args: string[]) => Promise<number>;

const SUBCOMMANDS = new Map<string, Subcommand>([
  ['password', async (args) => (await import('./password.ts')).passwordCommand(args)],
]);

const OPTIONS = {
  'config-test': { type: 'boolean' },
  pidfile: { type: 'string' },
  'no-daemon': { type: 'boolean' },
  version: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Gives the exit status, or undefined while the proxy runs. */
async function main(): Promise<number | undefined> {
  const [first = '', ...rest] = process.argv.slice(2);
  const subcommand = SUBCOMMANDS.get(first);
  if (subcommand && !rest.includes('--help') && !rest.includes('-h')) return subcommand(rest);
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help || values.version) {
    console.log(values.help ? USAGE : `Privet ${VERSION}`);
    return 0;
  }
  if (positionals.length > 1) throw new Error('give one configuration file at most; see privet --help');
  const configPath = positionals[0] ?? (await ensureUserConfig(findFolders().config));
  // Each command loads only what it needs.
  if (values['config-test']) return (await import('./config-test.ts')).testConfiguration(configPath);
  return (await import('./run.ts')).run({ configPath, pidFile: values.pidfile });
}

// A closed terminal or pipe must not stop the proxy.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  process.exitCode = await main();
} catch (error) {
  console.error(`privet: ${causeOf(error)}`);
  process.exit(1);
}
