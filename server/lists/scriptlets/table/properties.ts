// Scriptlets that trap a property.

import type { PageCall } from '../../../../shared/page/call.ts';
import { refuse } from '../../unusable-rule.ts';
import { readConstant } from '../constants.ts';
import { readNeedle, readNegatable, readOptional } from '../needles.ts';
import { call, type Scriptlet, withTrustedTwin } from '../scriptlet.ts';
import { ONLY_LOGS, readChain, readExtras, readMoment } from '../words.ts';

function setConstant([chain, value, ...rest]: readonly string[], isTrusted: boolean): PageCall {
  const extras = readExtras(rest);
  return call('set-constant', {
    chain: readChain(chain),
    constant: readConstant(value, isTrusted, extras),
    yieldsToOtherTypes: !isTrusted,
    at: readMoment(extras.get('runAt')) ?? 'loading',
  });
}

export const PROPERTY_SCRIPTLETS: readonly Scriptlet[] = [
  { names: ['abort-on-property-read', 'aopr'], read: ([chain]) => call('abort-on-read', { chain: readChain(chain) }) },
  {
    names: ['abort-on-property-write', 'aopw'],
    read: ([chain]) => call('abort-on-write', { chains: [readChain(chain)] }),
  },
  {
    names: ['abort-current-script', 'acs', 'abort-current-inline-script', 'acis'],
    read: ([chain, text, address]) =>
      call('abort-script', { chain: readChain(chain), text: readNeedle(text), address: readOptional(address) }),
  },
  {
    names: ['abort-on-stack-trace', 'aost'],
    read: ([chain, stack]) =>
      call('abort-on-stack', { chain: readChain(chain), stack: readNegatable(stack || refuse(ONLY_LOGS)) }),
  },
  ...withTrustedTwin(['set-constant', 'set'], setConstant, ['trusted-set']),
];
