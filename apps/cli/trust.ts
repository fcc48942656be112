import { causeOf } from '../../server/base/system-error.ts';
import { COMMON_OPTIONS, readArguments, UsageError } from './arguments.ts';
import { ensureAuthority, findAuthority } from './browsers/authority.ts';
import type { TrustStore } from './browsers/trust-store.ts';
import { userStores } from './browsers/user-stores.ts';
import { findFolders } from './folders.ts';
import { loadFiles } from './load-files.ts';
import { configToRead } from './user-config.ts';

/** One store that fails stops no other. Gives the exit status. */
async function changeEach(
  stores: readonly TrustStore[],
  change: (store: TrustStore) => Promise<string>,
): Promise<number> {
  let status = 0;
  for (const store of stores) {
    try {
      console.log(`${await change(store)} ${store.name}`);
    } catch (error) {
      console.error(`privet: not changed: ${store.name}: ${causeOf(error)}`);
      status = 1;
    }
  }
  return status;
}

/** `privet trust [--remove]` */
export async function trustCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { config: COMMON_OPTIONS.config, remove: { type: 'boolean' } });
  if (positionals.length > 0) throw new UsageError(`unexpected argument "${positionals[0]}"`);
  const stores = userStores();
  const config = await loadFiles(values.config ?? configToRead());
  if (!config) return 1;
  const { state } = findFolders();
  if (values.remove) {
    const authority = await findAuthority(config.snapshot, state);
    return changeEach(stores, async (store) => ((await store.remove(authority)) ? 'Removed from' : 'Was not in  '));
  }
  const authority = await ensureAuthority(config.snapshot, state);
  console.log(`Authority:  ${authority.subject.replaceAll('\n', ', ')}\nSHA-256:    ${authority.fingerprint256}`);
  const status = await changeEach(stores, async (store) =>
    (await store.add(authority)) ? 'Added to   ' : 'Already in ',
  );
  console.log('Restart the browsers that are open. "privet trust --remove" takes the authority out again.');
  return status;
}
