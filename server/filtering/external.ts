import { type ChildProcess, spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import type { JobVariables } from '../../shared/regex/job-variables.ts';
import { bytesToText } from '../../shared/text/bytes.ts';

interface ExternalOptions {
  readonly variables: JobVariables;
  readonly folder: string | undefined;
  readonly timeoutSeconds: number;
  readonly maxBytes: number;
}

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** What the request says reaches the program through its environment only, never through the command. */
function environmentFor({ url, path, host, origin, 'listen-address': listener }: JobVariables): NodeJS.ProcessEnv {
  return {
    ...process.env,
    PRIVOXY_URL: bytesToText(url),
    PRIVOXY_PATH: bytesToText(path),
    PRIVOXY_HOST: bytesToText(host),
    PRIVOXY_ORIGIN: origin,
    PRIVOXY_LISTEN_ADDRESS: listener,
  };
}

/** Stops the shell and all that it started. */
function stop(child: ChildProcess): void {
  try {
    if (HAS_PROCESS_GROUPS && child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
    else child.kill('SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** Pipes a body through a shell command. Rejects where that fails, takes too long or writes too much. */
export function runExternalFilter(command: string, body: Buffer, options: ExternalOptions): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const child = spawn(bytesToText(command), {
      shell: true,
      cwd: options.folder ?? tmpdir(),
      env: environmentFor(options.variables),
      detached: HAS_PROCESS_GROUPS,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const giveUp = (cause: string): void => {
      stop(child);
      reject(new Error(cause));
    };
    const timer = setTimeout(giveUp, options.timeoutSeconds * 1000, `it took over ${options.timeoutSeconds} s`);
    const chunks: Buffer[] = [];
    let size = 0;
    child.stdout.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > options.maxBytes) giveUp('it wrote more than buffer-limit');
      else chunks.push(chunk);
    });
    child.on('error', reject).on('close', (status, signal) => {
      clearTimeout(timer);
      if (status === 0) resolve(Buffer.concat(chunks));
      else reject(new Error(`it ended with ${signal ?? `status ${status}`}`));
    });
    // A program need not read its input.
    child.stdin.on('error', () => undefined).end(body);
  });
}
