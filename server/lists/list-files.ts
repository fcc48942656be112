import { basename, relative, resolve } from 'node:path';
import { NO_MARKS, type Subscription, subscriptionsOf } from '../../shared/syntax/subscriptions.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { ListFile } from './compile/compile-lists.ts';
import { pathOfCopy } from './sources/remote-list.ts';

/** A list that the files ask for, and where its rules are. */
export interface WantedList extends ListFile {
  /** Its URL or path, as the main configuration spells it or would. */
  readonly source: string;
  readonly isOn: boolean;
  /** False for a user.list that is in force only for being there. */
  readonly isNamed: boolean;
}

function fromSubscription(subscription: Subscription, confdir: string, stateFolder: string): WantedList {
  const { value: source, isRemote, isOn, isTrusted, blocksTunnels } = subscription;
  const common = { source, isOn, isTrusted, blocksTunnels, isNamed: true };
  if (!isRemote) return { ...common, path: resolve(confdir, source), name: basename(source) };
  const { host, pathname } = new URL(source);
  const name = pathname === '/' ? host : `${basename(pathname)} (${host})`;
  return { ...common, path: pathOfCopy(source, stateFolder), name, url: source };
}

/** The subscriptions in their order, after user.list where none of them is that. */
export function wantedLists({ settings, confdir, userList }: Snapshot, stateFolder: string): WantedList[] {
  const lists = subscriptionsOf(settings.blocklists).map((each) => fromSubscription(each, confdir, stateFolder));
  if (!userList) return lists;
  const { path, name, text } = userList;
  if (!lists.some((list) => list.path === path)) {
    lists.unshift({ ...NO_MARKS, source: relative(confdir, path), path, name, isOn: true, isNamed: false });
  }
  return lists.map((list) => (list.path === path ? { ...list, ownRules: text } : list));
}

export function isUserList({ ownRules }: ListFile): boolean {
  return ownRules !== undefined;
}

/** A user.list of nothing but comments, as it is shipped, must cost neither a thread nor a look at each request. */
export function needsCompiling({ isOn, ownRules }: WantedList): boolean {
  return isOn && (ownRules === undefined || /^[ \t]*([^\s!]|!#)/m.test(ownRules));
}
