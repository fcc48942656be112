import type { RunningProxy } from './start.ts';

/** Someone waits at the terminal, and a browser keeps idle tunnels open for minutes. */
const IMPATIENT_GRACE_MILLISECONDS = 1000;

/** Gives the function that stops the proxy as Ctrl-C does. */
export function handleSignals(proxy: RunningProxy): () => void {
  const { config, log } = proxy;
  let isStopping = false;
  const stop = (graceMilliseconds?: number): void => {
    // A second signal means: do not wait.
    if (isStopping) process.exit(0);
    isStopping = true;
    void proxy.stop(graceMilliseconds).then(() => process.exit(0));
  };
  const stopSoon = (): void => stop(IMPATIENT_GRACE_MILLISECONDS);
  process.on('SIGTERM', () => stop()).on('SIGINT', stopSoon);
  if (process.platform === 'win32') {
    // There SIGHUP means that the console was closed, and SIGBREAK is Ctrl-Break.
    process.on('SIGHUP', stopSoon).on('SIGBREAK', stopSoon);
    return stopSoon;
  }
  process.on('SIGHUP', () => {
    log.open(config.snapshot);
    void config.reload();
  });
  return stopSoon;
}
