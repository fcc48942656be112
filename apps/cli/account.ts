import { readFileSync, statSync } from 'node:fs';
import { type UserInfo, userInfo } from 'node:os';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { causeOf } from '../../server/base/system-error.ts';
import type { Snapshot } from '../../server/config/snapshot.ts';
import { type Folders, findFolders } from './folders.ts';
import { giveFolder, giveLogFile, isInHandsOf, type Owner } from './hand-over.ts';

/** These exist wherever `--user` is accepted. Node's types lack `initgroups`. */
const posix = process as Required<NodeJS.Process> & { initgroups(user: string, group: number): void };

/** For an account with no home of its own, as system accounts are. */
const SYSTEM_FOLDERS = { XDG_CONFIG_HOME: '/etc', XDG_STATE_HOME: '/var/lib' };

function nameOrNumber(text: string): string | number {
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** Node can look up only the effective user and group, so it takes them on for a moment. */
function lookUp(user: string, group?: string): UserInfo<string> | undefined {
  const [ownUser, ownGroup] = [posix.geteuid(), posix.getegid()];
  try {
    if (group !== undefined) posix.setegid(nameOrNumber(group));
    posix.seteuid(nameOrNumber(user));
    return { ...userInfo(), ...(group !== undefined && { gid: posix.getegid() }) };
  } catch {
    return undefined;
  } finally {
    posix.seteuid(ownUser);
    posix.setegid(ownGroup);
  }
}

/** The user of `--user`. Privet starts as this user, is root only for the steps that need it, then gives root up. */
export class Account {
  readonly folders: Folders;
  readonly #name: string;
  readonly #owner: Owner;
  readonly #keepsOtherGroups: boolean;

  constructor({ username, uid, gid, homedir }: UserInfo<string>, keepsOtherGroups: boolean) {
    this.#name = username;
    this.#owner = { uid, gid };
    this.#keepsOtherGroups = keepsOtherGroups;
    const hasHome = statSync(homedir, { throwIfNoEntry: false })?.uid === uid;
    const env = hasHome ? process.env : { ...SYSTEM_FOLDERS, ...process.env };
    this.folders = findFolders(process.platform, env, homedir);
    Object.assign(process.env, { HOME: homedir, USER: username, LOGNAME: username });
  }

  /** Gives these folders to the user, and goes on as that user. */
  enter(folders: readonly string[]): void {
    for (const folder of folders) {
      try {
        giveFolder(folder, this.#owner);
      } catch (error) {
        throw new Error(`cannot give ${folder} to ${this.#name}: ${causeOf(error)}`);
      }
    }
    const { uid, gid } = this.#owner;
    if (this.#keepsOtherGroups) posix.initgroups(this.#name, gid);
    else posix.setgroups([gid]);
    posix.setgid(gid);
    posix.seteuid(uid);
    const program = fileURLToPath(import.meta.url);
    if (!attempt(() => readFileSync(program))) {
      throw new Error(`${this.#name} cannot read ${program}; install Privet where all users can read it`);
    }
  }

  #asRoot(work: () => void): void {
    posix.seteuid(0);
    try {
      work();
    } finally {
      posix.seteuid(this.#owner.uid);
    }
  }

  /** Where this fails, the log says so when it opens the file. */
  prepareLog({ settings: { logdir = '.', logfile }, configPath }: Snapshot): void {
    // Whoever can edit the configuration could name any file.
    if (logfile === undefined || isInHandsOf(configPath, this.#owner)) return;
    this.#asRoot(() => attempt(() => giveLogFile(resolve(dirname(configPath), logdir, logfile), this.#owner)));
  }

  /** Does the last work as root, and then drops root for good: the real and saved ids change too. */
  async dropRootAfter(work: () => Promise<void>): Promise<void> {
    posix.seteuid(0);
    try {
      await work();
    } finally {
      posix.setuid(this.#owner.uid);
    }
  }
}

/** Tells whether the work succeeded. */
function attempt(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** Reads USER[.GROUP]. Undefined where Privet already runs as that user, and is not root. */
export function findAccount(text: string): Account | undefined {
  if (process.platform === 'win32') throw new Error('--user does not work on Windows');
  // A user's name may have a dot in it too.
  const whole = lookUp(text);
  const [, user, group] = /^(.+)[.:](.+)$/.exec(text) ?? [];
  const found = whole ?? (user === undefined ? undefined : lookUp(user, group));
  if (posix.geteuid() !== 0) {
    if (found) return undefined;
    throw new Error(`--user ${text}: only root can run Privet as another user`);
  }
  if (!found) throw new Error(`--user ${text}: there is no such user${group === undefined ? '' : ' or group'}`);
  return new Account(found, whole !== undefined);
}
