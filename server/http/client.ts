import type { Decision } from '../../shared/rules/decision.ts';
import type { Target } from '../../shared/rules/target.ts';
import type { Endpoint } from '../../shared/syntax/route.ts';
import type { HeaderList } from './headers.ts';

/** The address that a CONNECT asked for, where the TLS hello then named a site. */
export interface AskedAddress {
  readonly target: Target;
  /** For the CONNECT to the address. */
  readonly decision: Decision;
  /** The name in the hello. */
  readonly name: string;
  /** The name was looked up, and has this address. */
  readonly isConfirmed: boolean;
}

export interface InspectedTunnel {
  readonly target: Target;
  readonly asked?: AskedAddress;
  readonly decision: Decision;
  /** Set once the site has asked for a client certificate in a handshake that was made for this tunnel. */
  wasAskedForCertificate?: boolean;
  readonly receivedHeaders: HeaderList;
  /** After the actions; a parent proxy gets these. */
  readonly headers: HeaderList;
}

/** One client connection. Its `host` is the client's address. */
export interface Client extends Endpoint {
  /** Aborted when the connection closes. */
  readonly gone: AbortSignal;
  /** The address and port that it connected to: the balancer's, where it came through one. */
  readonly listener: Endpoint;
  /** Where the connection is the inside of an inspected tunnel: the CONNECT request that opened it. */
  readonly tunnel?: InspectedTunnel;
}
