import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { get, isArray, isObject, type Scope } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { wrap } from './support/wrap.ts';

function limitPeers({ allowed }: Rule<'limit-peers'>, scope: Scope): void {
  const isAllowed = matcher(allowed);
  const isKnown = ({ urls, username, credential }: RTCIceServer): boolean =>
    [urls, username, credential].flat().some((text) => typeof text === 'string' && isAllowed(text));
  for (const name of ['RTCPeerConnection', 'webkitRTCPeerConnection']) {
    wrap(scope, [name], ({ args, proceed }) => {
      const servers: unknown = isObject(args[0]) ? get(args[0], 'iceServers') : undefined;
      if (isArray(servers) && !servers.some(isKnown)) args.length = 0;
      return proceed();
    });
  }
}

export default withBlankFrames(limitPeers);
