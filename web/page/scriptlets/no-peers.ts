import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import type { Scope } from './support/natives.ts';
import { wrap } from './support/wrap.ts';

const IDLE_METHODS = ['close', 'createDataChannel', 'createOffer', 'setRemoteDescription'];

function noPeers(_rule: Rule<'no-peers'>, scope: Scope): void {
  const idle = Object.fromEntries(IDLE_METHODS.map((name) => [name, () => {}]));
  const connection = { ...idle, [Symbol.toStringTag]: 'RTCPeerConnection' };
  wrap(scope, ['RTCPeerConnection', 'prototype', 'createDataChannel'], () => ({ close: () => {}, send: () => {} }));
  for (const name of ['RTCPeerConnection', 'webkitRTCPeerConnection']) wrap(scope, [name], () => ({ ...connection }));
}

export default withBlankFrames(noPeers);
