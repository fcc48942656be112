// The user's own stores on macOS and Windows. Chrome, Edge and Safari read them, and so does Firefox by default.
import type { X509Certificate } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { runProgram, withFile } from './programs.ts';
import type { TrustStore } from './trust-store.ts';

interface StoreCommands {
  has(thumbprint: string): Promise<boolean>;
  add(path: string): Promise<unknown>;
  remove(thumbprint: string): Promise<unknown>;
}

function thumbprintOf({ fingerprint }: X509Certificate): string {
  return fingerprint.replaceAll(':', '');
}

function storeOf(name: string, commands: StoreCommands): TrustStore {
  return {
    name,
    async add(authority) {
      if (await commands.has(thumbprintOf(authority))) return false;
      await withFile(authority.toString(), commands.add);
      return true;
    },
    async remove(authority) {
      if (!authority || !(await commands.has(thumbprintOf(authority)))) return false;
      await commands.remove(thumbprintOf(authority));
      return true;
    },
  };
}

export function loginKeychain(): TrustStore {
  const keychain = join(homedir(), 'Library/Keychains/login.keychain-db');
  const security = (...args: string[]): Promise<string> => runProgram('/usr/bin/security', [...args, keychain]);
  return storeOf(`The login keychain: ${keychain}`, {
    has: async (thumbprint) => (await security('find-certificate', '-a', '-Z')).includes(thumbprint),
    add: (path) => runProgram('/usr/bin/security', ['add-trusted-cert', '-p', 'ssl', '-k', keychain, path]),
    remove: (thumbprint) => security('delete-certificate', '-t', '-Z', thumbprint),
  });
}

export function windowsUserStore(): TrustStore {
  const program = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'certutil.exe');
  const certutil = (verb: string, argument: string): Promise<string> =>
    runProgram(program, ['-user', verb, 'Root', argument]);
  return storeOf("This user's Trusted Root Certification Authorities", {
    has: (thumbprint) => certutil('-store', thumbprint).then(Boolean, () => false),
    add: (path) => certutil('-addstore', path),
    remove: (thumbprint) => certutil('-delstore', thumbprint),
  });
}
