// Asks uBlock Origin's engine the questions that its extension asks about a request.
import { pslInit } from '@gorhill/ubo-core';
import { FilteringContext } from '@gorhill/ubo-core/js/filtering-context.js';
import { CompiledListReader, CompiledListWriter } from '@gorhill/ubo-core/js/static-filtering-io.js';
import { AstFilterParser } from '@gorhill/ubo-core/js/static-filtering-parser.js';
import engine from '@gorhill/ubo-core/js/static-net-filtering.js';
import { standInNamed } from '../stand-in-names.ts';
import type { Asked, Fate } from './privet-side.ts';

const [BLOCK, ALLOW] = [1, 2];
const THIS_TYPE_ONLY = 0b11;
const RESOURCES = {
  hasToken: (name: string) => name === 'none' || standInNamed(name) !== undefined,
  tokenToURL: (_context: unknown, name: string) => standInNamed(name),
};
const INLINE_POLICIES = { 'inline-script': "script-src 'unsafe-eval' * blob: data:", 'inline-font': 'font-src *' };

// The package's own copy of the public suffixes does not load.
pslInit('test\nuk\nco.uk\n');

function contextOf({ url, page, type, method, response }: Asked, asType: string = type) {
  const context = new FilteringContext();
  const address = type === 'websocket' ? url.replace('http', 'ws') : url;
  context.fromDetails({ url: address, originURL: type === 'main_frame' ? url : page, type: asType });
  context.setMethod(method);
  if (response) context.ipaddress = response.address;
  return context;
}

function askAboutPage(asked: Asked, type: string) {
  const result = engine.matchRequest(contextOf(asked, type), THIS_TYPE_ONLY);
  const isImportant = engine.isBlockImportant();
  const match = new RegExp(engine.toLogData()?.regex ?? '', 'i').exec(asked.url);
  const { hostname } = new URL(asked.url);
  const pastHost = match && match.index + match[0].length - asked.url.indexOf(hostname) - hostname.length;
  return { result, isImportant, endsAtHost: pastHost === 0 || pastHost === 1 };
}

/** The engine names one rule only. Where that one is about the path, it may hide another that names the host. */
function mayOverlookHost(asked: Asked) {
  const first = asked.type === 'main_frame' ? askAboutPage(asked, 'no_type') : undefined;
  return first?.result === BLOCK && !first.endsAtHost;
}

function blocksPage(asked: Asked) {
  const [typed, untyped] = [askAboutPage(asked, 'main_frame'), askAboutPage(asked, 'no_type')];
  const blocks = (untyped.endsAtHost ? [typed, untyped] : [typed]).filter(({ result }) => result === BLOCK);
  if (blocks.some(({ isImportant }) => isImportant)) return true;
  return blocks.length > 0 && typed.result !== ALLOW && untyped.result !== ALLOW;
}

function valuesOf(asked: Asked, kind: string): string[] {
  const found: { result: number; value: string }[] = engine.matchAndFetchModifiers(contextOf(asked), kind) ?? [];
  return found.filter(({ result }) => result === BLOCK).map(({ value }) => value);
}

function policiesOf(asked: Asked) {
  if (!asked.type.endsWith('_frame')) return [];
  const inline = Object.entries(INLINE_POLICIES).filter(
    ([type]) => engine.matchRequest(contextOf({ ...asked, page: asked.url }, type)) === BLOCK,
  );
  const permissions = valuesOf(asked, 'permissions').map((value) => value.replaceAll('|', ', '));
  return [...inline.map(([, policy]) => policy), ...valuesOf(asked, 'csp'), ...permissions].sort();
}

function addressOf(asked: Asked) {
  const context = contextOf(asked);
  engine.transformRequest(context);
  engine.filterQuery(context);
  if (['main_frame', 'image', 'media', 'object', 'other'].includes(asked.type)) engine.urlSkip(context);
  return context.redirectURL?.replace(/^ws/, 'http');
}

function blocksPart(asked: Asked) {
  if (engine.matchRequest(contextOf(asked)) === BLOCK) return true;
  const headers = Object.entries(asked.response?.headers ?? {}).map(([name, value]) => ({
    name: name.toLowerCase(),
    value,
  }));
  return engine.matchHeaders(contextOf(asked), headers) === BLOCK;
}

function fateOf(asked: Asked): Fate {
  const isPage = asked.type === 'main_frame';
  if (isPage ? blocksPage(asked) : blocksPart(asked)) {
    const context = contextOf(asked);
    if (!isPage) engine.redirectRequest(RESOURCES, context);
    return { isBlocked: true, standIn: context.redirectURL };
  }
  const isOn = (type: string) => engine.matchRequestReverse(type, asked.url) !== ALLOW;
  return {
    isBlocked: false,
    address: addressOf(asked),
    policies: policiesOf(asked),
    replacements: valuesOf(asked, 'replace').length,
    hiding: isPage ? [isOn('generichide'), isOn('specifichide')] : undefined,
  };
}

/** There is one engine, so this ends the use of the rules before. */
export function ublockWith(lines: readonly string[]) {
  const parser = new AstFilterParser({
    trustedSource: true,
    expertMode: true,
    maxTokenLength: engine.MAX_TOKEN_LENGTH,
  });
  const writer = new CompiledListWriter();
  engine.reset();
  const compiler = engine.createCompiler();
  const isTaken = lines.map((line) => {
    parser.parse(line);
    return parser.isNetworkFilter() && compiler.compile(parser, writer);
  });
  engine.fromCompiled(new CompiledListReader(writer.toString()));
  engine.freeze();
  return { isTaken, fateOf, mayOverlookHost };
}
