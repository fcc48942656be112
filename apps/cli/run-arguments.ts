import { readArguments, UsageError } from './arguments.ts';

const OPTIONS = {
  'config-test': { type: 'boolean' },
  pidfile: { type: 'string' },
  user: { type: 'string' },
  'no-daemon': { type: 'boolean' },
  version: { type: 'boolean' },
} as const;

/** Privoxy has these. To ignore them would leave a service less confined than its owner believes. */
const REFUSED_OPTION = /^--(chroot|pre-chroot-nslookup)(?=$|=)/;

interface RunArguments {
  readonly values: ReturnType<typeof readArguments<typeof OPTIONS>>['values'];
  readonly config: string | undefined;
}

/** The command line that runs the proxy, under either name. */
export function readRunArguments(args: string[]): RunArguments {
  const refused = REFUSED_OPTION.exec(args.find((word) => REFUSED_OPTION.test(word)) ?? '')?.[0];
  if (refused) throw new UsageError(`${refused} is not supported: confine Privet with systemd or a container`);
  const { values, positionals } = readArguments(args, OPTIONS);
  if (positionals.length > 1 && !values.version) throw new UsageError('give one command or one configuration file');
  return { values, config: positionals[0] };
}
