// What each module of web/page/scriptlets/ is called with. The server has already read and checked the rule's words.
import type { Json } from '../page/call.ts';
import type { JsonEdit } from './json-path.ts';

/** A regular expression. Plain text from a rule has been escaped. */
export type Needle = { source: string; flags: string; isNegated?: boolean };

/** The names of a dotted chain of properties, from `window` on. */
export type Chain = readonly string[];

/** A value that a rule names. With neither `json` nor `func` it is `undefined`. */
export type Constant = {
  json?: Json;
  func?: 'noop' | 'true' | 'false' | 'throw';
  as?: 'function' | 'callback' | 'resolved' | 'rejected';
};

/** The document's `readyState` at which something starts. */
export type Moment = 'loading' | 'interactive' | 'complete';

/** Needles for a request's `url`, `method` and other options. All must match. */
export type RequestNeedles = readonly { name: string; needle: Needle }[];

export type Transport = 'fetch' | 'xhr';

/** The body of a made-up response: a text, or random letters of a length in this range. */
export type MadeUpBody = string | { min: number; max: number };

export type Pruning = { paths: readonly Chain[]; required: readonly Chain[]; stack?: Needle };

export type Replacement = { pattern: Needle; text: string };

export type NodeWatch = {
  nodeName: Needle;
  includes?: Needle;
  excludes?: Needle;
  /** How many nodes to change at most. */
  limit?: number;
  /** For how many milliseconds to go on once the document is parsed. */
  lingers: number | 'forever';
};

export type ArgumentChange = { constant: Constant } | { add: number } | { replace: Replacement };

/** `null` stands for any argument. */
export type ArgumentTest = { needle: Needle } | { equals: Constant } | null;

export type LinkStep =
  | { parameter: string }
  | { nameAt: number }
  | { capture: Needle }
  | { apply: 'fragment' | 'https' | 'base64' | 'percent' };

export type StorageArea = 'localStorage' | 'sessionStorage';

export type Timer = 'setTimeout' | 'setInterval';

type Nothing = Record<string, never>;

export interface ScriptletRules {
  'abort-on-read': { chain: Chain };
  'abort-on-write': { chains: readonly Chain[] };
  'abort-script': { chain: Chain; text: Needle; address?: Needle };
  'abort-on-stack': { chain: Chain; stack: Needle };
  'set-constant': { chain: Chain; constant: Constant; yieldsToOtherTypes: boolean; at: Moment };

  'prevent-timer': {
    timer: Timer | 'requestAnimationFrame';
    code: Needle;
    delay?: { min: number; max: number; isNegated: boolean };
  };
  'scale-timer': { timer: Timer; code: Needle; delay?: number; factor: number };
  'prevent-listener': { type: Needle; code: Needle; targets?: string; at: Moment };
  'prevent-popup': { needle: Needle; decoy?: { kind: 'iframe' | 'object' | 'blank'; lifetime: number } };
  'prevent-call': {
    chain: Chain;
    tests: readonly ArgumentTest[];
    stack?: Needle;
    /** The selector that the call's `this` must match. */
    element?: string;
    outcome: Constant | 'abort';
  };
  'prevent-inner-html': { selector?: string; markup: Needle };
  'never-throw': { chain: Chain };
  'replace-argument': { chain: Chain; position: number | 'this'; change: ArgumentChange; condition?: Needle };
  'replace-result': { chain: Chain; replacement: Replacement; condition?: Needle; isBase64: boolean };
  'share-with-frames': { chain: Chain; shared?: Chain };
  'spoof-styles': { selector: string; styles: Record<string, string>; box: Record<string, number> };
  'no-peers': Nothing;
  'limit-peers': { allowed: Needle };

  'prevent-fetch': {
    request: RequestNeedles;
    body: MadeUpBody;
    fields: Record<string, string | boolean>;
    delay?: number;
  };
  'prevent-xhr': { request: RequestNeedles; body?: MadeUpBody };
  'replace-response': { via: Transport; request: RequestNeedles; replacement: Replacement; includes?: Needle };
  'prune-xml': { request: RequestNeedles; query: { css: string } | { xpath: string }; required?: string };
  'prune-playlist': { request: RequestNeedles; needle: Needle };
  'prune-result': { chain: Chain; pruning: Pruning };
  'prune-argument': { chain: Chain; position: number; pruning: Pruning; onCopy: boolean };
  'prune-response': { via: Transport; request: RequestNeedles; pruning: Pruning };
  'edit-result': { chain: Chain; edit: JsonEdit };
  'edit-argument': { chain: Chain; position: number; edit: JsonEdit };
  'edit-response': { via: Transport; request: RequestNeedles; edit: JsonEdit; isByLine: boolean };
  'edit-request': { via: Transport; request: RequestNeedles; edit: JsonEdit };

  'remove-node-text': NodeWatch;
  'replace-node-text': NodeWatch & { pattern?: Needle; text: string };
  'remove-attributes': { names: readonly string[]; selector: string; at: Moment; stays: boolean; isUrgent: boolean };
  'remove-classes': { names: readonly string[]; selector: string; at: Moment; stays: boolean };
  'set-attribute': { selector: string; name: string; value: string | { copyOf: string } };
  'clean-links': { selector: string; source: 'text' | { attribute: string } | { steps: readonly LinkStep[] } };
  'add-markup': { parent: string; markup: string; lifetime?: number };
  'click-elements': {
    /** Selectors to click, and milliseconds to wait. */
    steps: readonly (string | number)[];
    timeLimit: number;
    conditions: readonly { store: 'cookie' | 'localStorage'; entry: Needle; isWanted: boolean }[];
  };
  'prevent-refresh': { isAtOnce: boolean };
  'close-window': { needle: Needle; isWholeUrl: boolean };
  'clear-window-name': Nothing;
  'no-new-tabs': Nothing;
  'follow-link-buttons': Nothing;
  'remove-overlays': Nothing;

  'set-cookie': {
    name: string;
    value: string;
    isForWholeSite: boolean;
    keepsExisting: boolean;
    reloads: boolean;
    /** What only a trusted rule may ask for. */
    trusted?: { seconds?: number; domain?: string | Needle };
  };
  'remove-cookies': { name: Needle; domain?: string | Needle; events: readonly string[] };
  'set-stored-item': { area: StorageArea; key: string; value: string };
  'remove-stored-items': { area: StorageArea; key: Needle };

  'defuse-blockadblock': Nothing;
  'defuse-fuckadblock': Nothing;
  'fake-popads': Nothing;
}

export type ScriptletModule = keyof ScriptletRules;

export type Rule<Module extends ScriptletModule> = ScriptletRules[Module];
