// What root gives to the user of `--user`. Nothing here follows a link that this user could have made.
import {
  closeSync,
  constants,
  fchownSync,
  fstatSync,
  lchownSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

/** The user owns the path or a folder above it, so it may lead anywhere and root must not act on it. */
export function isInHandsOf(path: string, owner: Owner): boolean {
  if (lstatSync(path, { throwIfNoEntry: false })?.uid === owner.uid) return true;
  return dirname(path) !== path && isInHandsOf(dirname(path), owner);
}

/** From the inside out, so that the user can change no folder while root still works in it. */
function giveTree(path: string, owner: Owner): void {
  const stats = lstatSync(path);
  if (stats.uid !== 0) return;
  if (stats.isDirectory()) for (const name of readdirSync(path)) giveTree(join(path, name), owner);
  else if (stats.nlink > 1) return;
  lchownSync(path, owner.uid, owner.gid);
}

/** Makes the folder where it is missing. One that belongs to another user than root is left alone. */
export function giveFolder(folder: string, owner: Owner): void {
  if (isInHandsOf(folder, owner)) return;
  mkdirSync(dirname(folder), { recursive: true });
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  giveTree(folder, owner);
}

/** Makes the file where it is missing, so that the user can reopen it in a folder of root's. */
export function giveLogFile(path: string, owner: Owner): void {
  if (isInHandsOf(path, owner)) return;
  const { O_WRONLY, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;
  const descriptor = openSync(path, O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK, 0o640);
  try {
    const stats = fstatSync(descriptor);
    if (stats.isFile() && stats.uid === 0 && stats.nlink === 1) fchownSync(descriptor, owner.uid, owner.gid);
  } finally {
    closeSync(descriptor);
  }
}
