// What Privet adds to a page. Its script takes all of it out again before any of the page's own runs.
import { randomBytes } from 'node:crypto';
import type { PageCall } from '../../../shared/page/call.ts';
import type { HeaderList } from '../../http/headers.ts';
import type { CommonSheet } from './common-sheet.ts';
import { type Allowance, allow, allowTypePolicy } from './csp.ts';
import { modulesFor, pageProgram } from './program.ts';

export interface Additions {
  /** Plain ASCII without "<". */
  readonly css: string;
  readonly common: CommonSheet | undefined;
  readonly calls: readonly PageCall[];
}

export const POLICY_HEADERS = ['content-security-policy', 'content-security-policy-report-only'];
/** This module makes the policy as it loads, so the page cannot. */
const TYPE_POLICY = { module: 'scriptlets/support/trusted-types', name: 'privet' };

function nonceFor(headers: HeaderList): string | undefined {
  const isNeeded = POLICY_HEADERS.some((name) =>
    headers.tokens(name).some((part) => part.includes("'strict-dynamic'")),
  );
  return isNeeded ? randomBytes(18).toString('base64') : undefined;
}

/** The elements in front of the script. With scripts off they stay, and hide by themselves. */
function styleElements({ css, common }: Additions, nonce: string | undefined): string[] {
  const inline = css === '' ? [] : [`<style>${css}</style>`];
  if (!common) return inline;
  return [
    `<script src="${common.path}.js"${nonce ? ` nonce="${nonce}"` : ''}></script>`,
    `<noscript><link rel="stylesheet" href="${common.path}.css"></noscript>`,
    ...inline,
  ];
}

/** Gives the markup to insert, and lets the policies among `headers` allow it. `origin` is that of the page. */
export function admitAdditions(additions: Additions, headers: HeaderList, origin: string): string {
  const { css, common, calls } = additions;
  const nonce = common && nonceFor(headers);
  const elements = styleElements(additions, nonce);
  const script = pageProgram([{ module: 'leave-no-trace', args: [elements.length] }, ...calls]);
  const fileOf = (extension: string): Allowance['file'] => common && { url: origin + common.path + extension, nonce };
  const forScripts: Allowance = { kind: 'script', inline: script, file: fileOf('.js') };
  const forStyles: Allowance = { kind: 'style', inline: css || undefined, file: fileOf('.css') };
  const makesTypePolicy = modulesFor(calls).has(TYPE_POLICY.module);
  const widen = (policy: string): string => {
    const widened = allow(allow(policy, forScripts), forStyles);
    return makesTypePolicy ? allowTypePolicy(widened, TYPE_POLICY.name) : widened;
  };
  for (const name of POLICY_HEADERS) headers.update(name, widen);
  return `${elements.join('')}<script>${script}</script>`;
}
