import { randomUUID } from 'node:crypto';
import { RecentMap } from '../../shared/recent-map.ts';
import type { Section } from '../../shared/rules/actions-compiler.ts';
import { applyPreset, findDefaultsSection, findPreset, type PresetName } from '../../shared/rules/presets.ts';
import { scanLines } from '../../shared/syntax/lines.ts';
import { type LiveConfig, SaveError } from '../config/live-config.ts';
import type { Snapshot } from '../config/snapshot.ts';
import type { SourceFile } from '../config/source-files.ts';

const MAX_UNDOABLE_SWITCHES = 20;

function locateDefaults({ rules, files }: Snapshot): { defaults: Section; base: SourceFile } {
  const defaults = findDefaultsSection(rules.files);
  const base = files.find(({ path }) => path === defaults?.file);
  if (defaults && base) return { defaults, base };
  throw new SaveError(
    'invalid',
    'Neither default.action nor match-all.action has a section whose only pattern is "/".',
  );
}

/** The bytes of the heading that starts in a line, and where they stand in the text. */
function headingAt(text: string, lineNumber: number): { start: number; raw: string } {
  let start = 0;
  for (const { number, raw } of scanLines(text)) {
    if (number === lineNumber) return { start, raw };
    start += raw.length;
  }
  throw new Error(`no line starts at ${lineNumber}`);
}

/** Writes presets into the defaults section, and remembers the headings that they replaced. Throws SaveError. */
export class PresetSwitch {
  readonly #headings = new RecentMap<string, { before: string; after: string }>(MAX_UNDOABLE_SWITCHES);

  async set(config: LiveConfig, name: PresetName): Promise<{ snapshot: Snapshot; undoId: string }> {
    const preset = findPreset(config.snapshot.rules.files, name);
    if (!preset) throw new SaveError('invalid', `No loaded file has a section with the pattern standard.${name}.`);
    const { defaults, base } = locateDefaults(config.snapshot);
    const text = applyPreset(base.text, defaults, preset);
    const snapshot = await config.save([{ base, text }], `Set to ${name}`);
    const undoId = randomUUID();
    this.#headings.set(undoId, {
      before: headingAt(base.text, defaults.line).raw,
      after: headingAt(text, defaults.line).raw,
    });
    return { snapshot, undoId };
  }

  /** Touches only the heading, so that edits made elsewhere in the file since then are kept. */
  async undo(config: LiveConfig, undoId: string): Promise<Snapshot> {
    const change = this.#headings.get(undoId);
    if (!change) throw new SaveError('conflict', 'This switch can no longer be undone. History has the earlier file.');
    const { defaults, base } = locateDefaults(config.snapshot);
    const { start, raw } = headingAt(base.text, defaults.line);
    if (raw !== change.after) throw new SaveError('conflict', 'The defaults have changed since. Nothing was undone.');
    const text = base.text.slice(0, start) + change.before + base.text.slice(start + raw.length);
    return config.save([{ base, text }], 'Undo the preset switch');
  }
}
