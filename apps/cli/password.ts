import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { passwordPath, removePassword, setPassword } from '../../server/admin/access/password.ts';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../../shared/api/session.ts';
import { readArguments } from './arguments.ts';
import { findFolders } from './folders.ts';

/** Asks twice on a terminal, showing nothing of what is typed; otherwise takes the first line of standard input. */
async function readPassword(): Promise<string> {
  const terminal = process.stdin.isTTY === true;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    if (terminal) process.stderr.write(prompt);
    const line = await lines.next();
    if (terminal) process.stderr.write('\n');
    if (line.done) throw new Error('no password was given; nothing was changed');
    return line.value;
  };
  try {
    const password = await ask('New admin password: ');
    if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH) {
      throw new Error(
        `a password has ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters; nothing was changed`,
      );
    }
    if (terminal && (await ask('Once more: ')) !== password) throw new Error('the two differ; nothing was changed');
    return password;
  } finally {
    reader.close();
  }
}

/** `privet password [--remove]`. A running proxy follows at once. */
export async function passwordCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { remove: { type: 'boolean' } });
  if (positionals.length > 0) {
    throw new Error('other users can see arguments, so type the password when asked or pipe it in');
  }
  const { state } = findFolders();
  if (values.remove) {
    await removePassword(state);
    console.log('No admin password is set now. Only this machine can use the admin app.');
  } else {
    await setPassword(state, await readPassword());
    console.log(`The admin password is set, and earlier logins have ended. Its hash is in ${passwordPath(state)}`);
  }
  return 0;
}
