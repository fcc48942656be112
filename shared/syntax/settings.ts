import type { Rule } from '../rules/actions-compiler.ts';
import type { UrlPattern } from '../rules/pattern.ts';
import type { AccessRule, NetworkSpec } from './access-rule.ts';
import type { SourceLine } from './lines.ts';
import type { Endpoint, Route } from './route.ts';

/** A value that the server still has to check, with the line to blame. */
export interface Located<Value> {
  readonly value: Value;
  readonly source: SourceLine;
}

export interface ForwardRule extends Pick<Rule<UrlPattern>, 'file' | 'line' | 'pattern'> {
  readonly route: Route;
}

/** One line about a blocklist. Its value is a path or URL. */
export interface ListLine extends Located<string> {
  readonly directive: 'blocklist' | 'disabled-blocklist' | 'trusted-blocklist' | 'tunnel-blocklist';
  readonly isRemote: boolean;
}

export const LOG_FORMATS = ['text', 'json', 'privoxy'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

/** The host of a `listen-address` that takes IPv4 and, where the machine has it, IPv6. */
export const EVERY_ADDRESS = '*';

export const DEFAULT_LISTEN_ADDRESS: Endpoint = { host: '127.0.0.1', port: 8118 };

/** The main configuration. Paths are as written; times are in seconds and sizes in bytes. */
export interface Settings {
  confdir?: string;
  actionsFiles: Located<string>[];
  filterFiles: Located<string>[];
  trustFile?: Located<string>;
  trustInfoUrls: string[];
  temporaryDirectory?: string;

  logdir?: string;
  logfile?: string;
  /** Where it is absent, the command's name decides. */
  logFormat?: LogFormat;
  debug: number;

  listenAddresses: Endpoint[];
  listenBacklog: number;
  maxClientConnections: number;
  accessRules: Located<AccessRule>[];
  /** The `permit-access` lines that make no sense, each with the cause. */
  unreadablePermits: Located<string>[];
  /** Where connections begin with a PROXY header. */
  balancers: Located<NetworkSpec>[];
  acceptInterceptedRequests: boolean;
  trustXForwardedFor: boolean;

  hostname?: string;
  adminAddress?: string;
  proxyInfoUrl?: string;
  userManual?: string;
  trustedCgiReferers: string[];
  corsAllowedOrigin?: string;
  enableEditActions: boolean;
  enableEditSettings: boolean;
  enableRemoteToggle: boolean;
  enableRemoteHttpToggle: boolean;
  allowCgiRequestCrunching: boolean;

  toggle: boolean;
  enforceBlocks: boolean;
  emptyDocumentReturnsOk: boolean;
  bufferLimit: number;
  filterTimeout: number;
  enableExternalFilters: boolean;
  /** Unset, it is on for clients on other machines. */
  enableCompression: boolean | undefined;
  compressionLevel: number;
  clientHeaderOrder: string[];
  /** Each client-specific tag with its description. */
  clientTags: Map<string, string>;
  clientTagLifetime: number;

  blocklists: ListLine[];
  /** The sites, each with its subdomains, whose pages get no element hiding. */
  hidingExceptions: Located<string>[];

  forwardRules: ForwardRule[];
  forwardedConnectRetries: number;
  forwardProxyAuthentication: boolean;
  keepAliveTimeout: number;
  defaultServerTimeout: number;
  connectionSharing: boolean;
  socketTimeout: number;

  requestLog: 'none' | 'blocked' | 'all';
  requestLogRetentionDays: number;

  caDirectory?: string;
  caCertFile?: string;
  caKeyFile?: string;
  caPassword?: string;
  trustedCasFile?: string;
  cipherList?: string;
  ellipticCurveKeys: boolean;
  enableHttp2: boolean;
}

export function defaultSettings(): Settings {
  return {
    actionsFiles: [],
    filterFiles: [],
    trustInfoUrls: [],
    debug: 0,
    listenAddresses: [],
    listenBacklog: 1024,
    maxClientConnections: 4096,
    accessRules: [],
    unreadablePermits: [],
    balancers: [],
    acceptInterceptedRequests: false,
    trustXForwardedFor: false,
    trustedCgiReferers: [],
    enableEditActions: false,
    enableEditSettings: false,
    enableRemoteToggle: false,
    enableRemoteHttpToggle: false,
    allowCgiRequestCrunching: false,
    toggle: true,
    enforceBlocks: false,
    emptyDocumentReturnsOk: false,
    bufferLimit: 4096 * 1024,
    filterTimeout: 5,
    enableExternalFilters: false,
    enableCompression: undefined,
    compressionLevel: 1,
    clientHeaderOrder: [],
    clientTags: new Map(),
    clientTagLifetime: 60,
    blocklists: [],
    hidingExceptions: [],
    forwardRules: [],
    forwardedConnectRetries: 0,
    forwardProxyAuthentication: false,
    keepAliveTimeout: 180,
    // Just below the five seconds after which Apache and Node close an idle connection.
    defaultServerTimeout: 4,
    connectionSharing: false,
    socketTimeout: 300,
    requestLog: 'blocked',
    requestLogRetentionDays: 7,
    ellipticCurveKeys: true,
    enableHttp2: true,
  };
}
