import { explain } from '../../server/engine/trace/explain.ts';
import { type Header, isValidHeader, parseHeader } from '../../server/http/headers.ts';
import type { PageRuleNote, PageRulesReport } from '../../shared/api/page-rules.ts';
import type { Explanation, TraceMatch, TraceStep, WaitingFilter } from '../../shared/api/trace.ts';
import { parseTypedUrl } from '../../shared/rules/target.ts';
import { DEFAULT_LISTEN_ADDRESS } from '../../shared/syntax/settings.ts';
import { textToBytes } from '../../shared/text/bytes.ts';
import { counted } from '../../shared/text/words.ts';
import { COMMON_OPTIONS, readArguments, UsageError } from './arguments.ts';
import { findFolders } from './folders.ts';
import { loadFiles, printJson } from './load-files.ts';
import { offlineJudging } from './offline-judging.ts';
import { configToRead } from './user-config.ts';

const OPTIONS = {
  ...COMMON_OPTIONS,
  device: { type: 'string' },
  method: { type: 'string' },
  header: { type: 'string', multiple: true },
  tag: { type: 'string', multiple: true },
} as const;

function readHeader(line: string): Header {
  const header = parseHeader(textToBytes(line.trim()));
  if (!isValidHeader(header)) throw new UsageError(`${JSON.stringify(line)} is not of the form "Name: value"`);
  return header;
}

function formatMatch({ file, line, pattern, source }: TraceMatch): string {
  return `${source === 'list' ? `list ${file}` : `${file}:${line}`}  ${pattern}`;
}

function formatStep({ matches, words }: TraceStep): string[] {
  const said = words.map(({ text, overriddenBy }) => (overriddenBy === undefined ? text : `${text} (overridden)`));
  return [...matches.map(formatMatch), `    ${said.join(' ')}`];
}

function formatWaiting({ name, file, line, reason }: WaitingFilter): string {
  return `${file}:${line}  ${name}: ${reason}`;
}

function formatPageRules({ off, rules, generic, lifted }: PageRulesReport): string[] {
  const formatRule = ({ file, line, text }: PageRuleNote): string => `list ${file}:${line}  ${text}`;
  return [
    ...(off === undefined ? [] : [off]),
    ...rules.map(formatRule),
    ...generic.map(({ file, count }) => `list ${file}  ${counted(count, 'generic hiding rule')}`),
    ...lifted.map(({ rule, by }) => `${formatRule(rule)} (lifted by ${by.file}:${by.line})`),
  ];
}

function paragraph(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', title, ...lines.map((line) => `  ${line}`)];
}

function formatExplanation(explanation: Explanation): string {
  const { url, sentence, decidedBy, isFilteringOn, steps, tags, actions, uninspected } = explanation;
  const { device, waitingFilters, pageRules } = explanation;
  const unseen = uninspected?.missed.map(formatMatch) ?? [];
  const lines = [
    device ? `${url} for ${device.name}` : url,
    sentence,
    ...(decidedBy ? [`Decided by ${formatMatch(decidedBy)}`] : []),
    ...(isFilteringOn ? [] : ['The configuration says "toggle 0": this holds only once filtering is switched on.']),
    ...(device?.isPaused ? ['The device is paused: this holds only once its pause ends.'] : []),
    ...paragraph('Matching sections, in order:', steps.flatMap(formatStep)),
    ...paragraph('Tags:', tags),
    ...paragraph('Final actions:', actions),
    ...paragraph('Filters that make a page wait for its whole body:', waitingFilters.map(formatWaiting)),
    ...paragraph('Page rules:', pageRules ? formatPageRules(pageRules) : []),
    ...paragraph(`These would match too if this host's HTTPS were inspected (${uninspected?.sentence}):`, unseen),
  ];
  // Lists come from the network, and control characters would act on the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd')).join('\n');
}

/** `privet trace URL` */
export async function traceCommand(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const [typed] = positionals;
  if (typed === undefined || positionals.length > 1) throw new UsageError('give one URL');
  const target = parseTypedUrl(typed);
  if (!target) throw new UsageError(`${JSON.stringify(typed)} is not an http:// or https:// URL`);
  const method = values.method?.toUpperCase();
  if (method !== undefined && !/^[A-Z-]+$/.test(method)) throw new UsageError('a method is a word, such as POST');
  const headers = values.header?.map(readHeader);
  const config = await loadFiles(values.config ?? configToRead(), values.json);
  if (!config) return 1;
  const { devices } = config.snapshot;
  const { device = '127.0.0.1' } = values;
  const host = devices.addressFor(device);
  if (host === undefined) throw new UsageError(devices.whyNoAddress(device));
  const { tracer, filtering } = await offlineJudging(config, findFolders().state, devices.find(host));
  const [listener = DEFAULT_LISTEN_ADDRESS] = config.snapshot.settings.listenAddresses;
  const client = { host, listener };
  const tags = values.tag?.map(textToBytes);
  const explanation = explain(tracer, config.snapshot, { target, client, method, headers, tags }, filtering.isOn);
  if (values.json) printJson(explanation);
  else console.log(formatExplanation(explanation));
  return 0;
}
