// Scriptlets that take things out of JSON: "prune" with dotted paths, "edit" with JSONPath.

import type { PageCall } from '../../../../shared/page/call.ts';
import type { Pruning, Rule, Transport } from '../../../../shared/scriptlets/rules.ts';
import { refuse } from '../../unusable-rule.ts';
import { readJsonEdit } from '../json-query.ts';
import { readDistinctRequestNeedles, readNegatable, readOptional } from '../needles.ts';
import { call, type Scriptlet, withTrustedTwin } from '../scriptlet.ts';
import { isSwitchedOn, ONLY_LOGS, readChain, readExtras, readInteger, splitWords } from '../words.ts';

const JSON_PARSE = ['JSON', 'parse'];
const TRANSPORTS: readonly Transport[] = ['fetch', 'xhr'];

function readPruning(paths: string | undefined, needed: string | undefined, stack?: string): Pruning {
  return {
    paths: splitWords(paths || refuse(ONLY_LOGS)).map(readChain),
    required: splitWords(needed).map(readChain),
    stack: readOptional(stack, readNegatable),
  };
}

function readPosition(text: string | undefined): number {
  return readInteger(text) ?? refuse("the scriptlet needs an argument's position");
}

function pruneArgument([chain, ordinal, paths, needed, ...rest]: readonly string[]): PageCall {
  const extras = readExtras(rest);
  const position = readPosition(ordinal) - 1;
  if (position < 0) refuse('the scriptlet counts arguments from 1');
  return call('prune-argument', {
    chain: readChain(chain),
    position,
    pruning: readPruning(paths, needed, extras.get('stackToMatch')),
    onCopy: isSwitchedOn(extras, 'dontOverwrite'),
  });
}

function pruneResponse(via: Transport, [paths, needed, ...rest]: readonly string[]): PageCall {
  const extras = readExtras(rest);
  const request = readDistinctRequestNeedles(extras.get('propsToMatch'));
  return call('prune-response', { via, request, pruning: readPruning(paths, needed, extras.get('stackToMatch')) });
}

function scriptletsOf(via: Transport): Scriptlet[] {
  const readRule = ([query, ...rest]: readonly string[], isTrusted: boolean): Rule<'edit-request'> => ({
    via,
    request: readDistinctRequestNeedles(readExtras(rest).get('propsToMatch')),
    edit: readJsonEdit(query, isTrusted),
  });
  return [
    { names: [`json-prune-${via}-response`], read: (args) => pruneResponse(via, args) },
    ...withTrustedTwin([`json-edit-${via}-request`], (...given) => call('edit-request', readRule(...given))),
    ...withTrustedTwin([`json-edit-${via}-response`], (...given) =>
      call('edit-response', { ...readRule(...given), isByLine: false }),
    ),
    ...withTrustedTwin([`jsonl-edit-${via}-response`], (...given) =>
      call('edit-response', { ...readRule(...given), isByLine: true }),
    ),
  ];
}

export const JSON_SCRIPTLETS: readonly Scriptlet[] = [
  {
    names: ['json-prune'],
    read: ([paths, needed, stack]) =>
      call('prune-result', { chain: JSON_PARSE, pruning: readPruning(paths, needed, stack) }),
  },
  {
    names: ['evaldata-prune'],
    read: ([paths, needed]) => call('prune-result', { chain: ['eval'], pruning: readPruning(paths, needed) }),
  },
  {
    names: ['trusted-prune-outbound-object'],
    needsTrust: true,
    read: ([chain, paths, needed]) =>
      call('prune-result', { chain: readChain(chain), pruning: readPruning(paths, needed) }),
  },
  { names: ['trusted-prune-inbound-object'], needsTrust: true, read: pruneArgument },
  ...withTrustedTwin(['json-edit'], ([query], isTrusted) =>
    call('edit-result', { chain: JSON_PARSE, edit: readJsonEdit(query, isTrusted) }),
  ),
  ...withTrustedTwin(['edit-outbound-object'], ([chain, query], isTrusted) =>
    call('edit-result', { chain: readChain(chain), edit: readJsonEdit(query, isTrusted) }),
  ),
  ...withTrustedTwin(['edit-inbound-object'], ([chain, position, query], isTrusted) =>
    call('edit-argument', {
      chain: readChain(chain),
      position: readPosition(position),
      edit: readJsonEdit(query, isTrusted),
    }),
  ),
  ...TRANSPORTS.flatMap(scriptletsOf),
];
