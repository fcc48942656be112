import { realpathSync, statSync } from 'node:fs';

function isAnotherFile(path: string, used: string): boolean {
  try {
    return statSync(path).isFile() && realpathSync(path) !== realpathSync(used);
  } catch {
    return false;
  }
}

/** Privoxy would read `./config`, and its owner may count on the routes in it. `argument` is how to name it. */
export function warnOfUnreadConfig(used: string, argument: string): void {
  if (!isAnotherFile('config', used)) return;
  console.error(`privet: did not read ./config, but ${used}; to use it, add the argument "${argument}"`);
}
