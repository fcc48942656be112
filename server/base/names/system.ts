import { lookup } from 'node:dns/promises';
import { errorCode } from '../system-error.ts';

export interface Question {
  readonly host: string;
  readonly family: 0 | 4;
}

/** `unknown` is the answer that there is no such name; `unanswered` is the lack of one. */
export type Finding = readonly string[] | 'unknown' | 'unanswered';

/** Only the system's resolver knows the hosts file, search domains, `.local` and a VPN's names. It blocks a thread. */
export async function askSystem({ host, family }: Question): Promise<Finding> {
  try {
    const found = await lookup(host, { all: true, family });
    return found.map(({ address }) => address);
  } catch (error) {
    return errorCode(error) === 'ENOTFOUND' ? 'unknown' : 'unanswered';
  }
}
