import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { access, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './system-error.ts';

interface Ownership {
  readonly mode: number;
  readonly uid?: number;
  readonly gid?: number;
}

const RENAME_TRIES = 10;
const RENAME_PAUSE_MILLISECONDS = 50;

/** Windows refuses while another program, such as a virus scanner, has the file open. That soon passes. */
async function renameOver(from: string, to: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await rename(from, to);
    } catch (error) {
      const isHeld = process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '');
      if (!isHeld || tries === RENAME_TRIES) throw error;
      await sleep(tries * RENAME_PAUSE_MILLISECONDS);
    }
  }
}

async function syncFolder(folder: string): Promise<void> {
  // Windows cannot open a folder, and needs no such step.
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

async function writeNewFile(path: string, data: Uint8Array, { mode, uid, gid }: Ownership): Promise<void> {
  const handle = await open(path, 'wx', 0o600);
  try {
    await handle.writeFile(data);
    if (uid !== undefined && gid !== undefined) {
      // Only root can give a file away; a member of its group can still keep that.
      await handle.chown(uid, gid).catch(() => handle.chown(-1, gid).catch(() => undefined));
    }
    await handle.chmod(mode & 0o7777);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function inspectExisting(path: string): Promise<(Ownership & { path: string }) | undefined> {
  try {
    const realPath = await realpath(path);
    const { mode, uid, gid } = await stat(realPath);
    // A rename would get past both of these, and root gets past the second.
    if ((mode & 0o222) === 0) throw new Error('the file is read-only');
    await access(realPath, constants.W_OK);
    return { path: realPath, mode, uid, gid };
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/**
 * Replaces a file so that a crash leaves the old content or the new, never a mix.
 * Mode and owner are kept, and a symlink is followed and stays a symlink.
 */
export async function writeAtomically(path: string, data: Uint8Array, modeIfNew = 0o644): Promise<void> {
  const target = (await inspectExisting(path)) ?? { path, mode: modeIfNew };
  const folder = dirname(target.path);
  const temporary = join(folder, `.${basename(target.path)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    await writeNewFile(temporary, data, target);
    await renameOver(temporary, target.path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await syncFolder(folder);
}

/** For the state folder, which may not exist yet: a new file, and its folder, are for their owner alone. */
export async function writePrivateFile(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeAtomically(path, typeof content === 'string' ? Buffer.from(content) : content, 0o600);
}
