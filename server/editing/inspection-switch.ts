// The edits behind the HTTPS screen. They write ordinary sections into the user's actions file.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Section } from '../../shared/rules/actions-compiler.ts';
import { inspectionSections } from '../../shared/rules/inspection.ts';
import { quickPattern } from '../../shared/rules/quick-rule.ts';
import { describeSource } from '../../shared/rules/rule-source.ts';
import { makeTarget } from '../../shared/rules/target.ts';
import { appendSection, prependSection, removeFromSection } from '../../shared/syntax/edit/plain-sections.ts';
import { lineEndOf, scanLines } from '../../shared/syntax/lines.ts';
import { type LiveConfig, SaveError } from '../config/live-config.ts';
import { SHIPPED_CONFIG_FOLDER } from '../config/shipped.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { SourceFile } from '../config/source-files.ts';
import type { FileEdit } from '../config/unsafe-edits.ts';
import { fileToOverrule } from './rule-files.ts';

const INSPECT = '{ +https-inspection }';
const EXEMPT = '{ -https-inspection }';
const SHIPPED_EXEMPTIONS = join(SHIPPED_CONFIG_FOLDER, 'no-inspection.action');

/** The section that inspects every site, if there is one. */
export function findInspectAll({ rules }: Snapshot): Section | undefined {
  return inspectionSections(rules.files, 'set').find((section) => section.rules.some(({ text }) => text === '/'));
}

function fileToWrite(snapshot: Snapshot, overruled?: string): SourceFile {
  const file = fileToOverrule(snapshot, overruled);
  if (!file) throw new SaveError('invalid', 'The configuration names no actions file to write this into.');
  return file;
}

/** A configuration that came from Privoxy does not load the shipped exemptions, so it gets a copy of them. */
async function withShippedExemptions(text: string, { rules }: Snapshot): Promise<string> {
  const lines = [...scanLines(await readFile(SHIPPED_EXEMPTIONS, 'latin1'))].map(({ content }) => content);
  const patterns = lines.filter((line) => line !== '' && line !== EXEMPT);
  const exempt = inspectionSections(rules.files, 'off').flatMap((section) => section.rules);
  const hasThem = exempt.filter(({ text: pattern }) => patterns.includes(pattern)).length > patterns.length / 2;
  return hasThem ? text : appendSection(text, EXEMPT, patterns.join(lineEndOf(text)));
}

/** What has to be written, if anything, before one device is inspected. Throws SaveError. */
export async function exemptionEdits(snapshot: Snapshot): Promise<FileEdit[]> {
  const base = fileToWrite(snapshot);
  const text = await withShippedExemptions(base.text, snapshot);
  return text === base.text ? [] : [{ base, text }];
}

/** These throw SaveError. */
export async function inspectAll(config: LiveConfig): Promise<void> {
  const { snapshot } = config;
  if (findInspectAll(snapshot)) return;
  const base = fileToWrite(snapshot);
  const text = await withShippedExemptions(prependSection(base.text, INSPECT, '/'), snapshot);
  await config.save([{ base, text }], 'Turned HTTPS inspection on');
}

export async function stopInspectingAll(config: LiveConfig): Promise<void> {
  const { snapshot } = config;
  const section = findInspectAll(snapshot);
  const base = snapshot.files.find(({ path }) => path === section?.file);
  if (!section || !base) return;
  const heading = [...scanLines(base.text)].find(({ number }) => number === section.line)?.content ?? INSPECT;
  const text = section.changes.size === 1 ? removeFromSection(base.text, heading, '/') : undefined;
  if (text === undefined) {
    const place = describeSource(section);
    throw new SaveError('invalid', `The section in ${place} does other things too. Turn inspection off in the editor.`);
  }
  await config.save([{ base, text }], 'Turned HTTPS inspection off');
}

export async function exempt(config: LiveConfig, host: string): Promise<void> {
  const isBareIPv6 = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(host);
  const target = makeTarget('https', isBareIPv6 ? `[${host}]` : host, '/');
  const pattern = target && quickPattern(target, 'host');
  if (!target || pattern === undefined) throw new SaveError('invalid', 'Give one host name, such as app.example.com.');
  const { snapshot } = config;
  const deciding = snapshot.rules.resolve(target).decidingRule('https-inspection');
  const isOff = deciding?.section.changes.get('https-inspection')?.type === 'off';
  // A device that is inspected overrules what is said for every site.
  if (isOff && !(deciding.text === '/' && snapshot.devices.inspectsAny)) return;
  const base = fileToWrite(snapshot, deciding?.file);
  await config.save([{ base, text: appendSection(base.text, EXEMPT, pattern) }], `Exempted ${pattern} from inspection`);
}
