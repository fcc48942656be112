import { type ParseArgsConfig, parseArgs } from 'node:util';
import { didYouMean } from '../../shared/text/nearest.ts';

/** The command line is wrong, so nothing was tried. The exit status is 2. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Known extends Options> = ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>>;

/** What `trace`, `preset` and `check` all take. */
export const COMMON_OPTIONS = { config: { type: 'string' }, json: { type: 'boolean' } } as const;

/** Node's own messages run over several lines, so each mistake is found and worded here. */
export function readArguments<Known extends Options>(args: string[], options: Known): Parsed<Known> {
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const type = Object.hasOwn(options, name) ? options[name]?.type : undefined;
    const names = Object.keys(options).map((known) => `--${known}`);
    if (type === undefined) throw new UsageError(`unknown option ${rawName}${didYouMean(rawName, names)}`);
    if (type === 'boolean' && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    const lacksValue = !value || (!inlineValue && value.startsWith('-'));
    if (type === 'string' && lacksValue) throw new UsageError(`${rawName} needs a value`);
  }
  return parseArgs({ args, options, allowPositionals: true });
}

const RUN_OPTIONS = {
  'config-test': { type: 'boolean' },
  pidfile: { type: 'string' },
  user: { type: 'string' },
  'no-daemon': { type: 'boolean' },
  version: { type: 'boolean' },
} as const;

/** Privoxy has these. To ignore them would leave a service less confined than its owner believes. */
const REFUSED_OPTION = /^--(chroot|pre-chroot-nslookup)(?=$|=)/;

interface RunArguments {
  readonly values: Parsed<typeof RUN_OPTIONS>['values'];
  readonly config: string | undefined;
}

/** The command line that runs the proxy, under either name. */
export function readRunArguments(args: string[]): RunArguments {
  const [refused] = args.flatMap((word) => REFUSED_OPTION.exec(word)?.[0] ?? []);
  if (refused) throw new UsageError(`${refused} is not supported: confine Privet with systemd or a container`);
  const { values, positionals } = readArguments(args, RUN_OPTIONS);
  if (positionals.length > 1 && !values.version) throw new UsageError('give one command or one configuration file');
  return { values, config: positionals[0] };
}
