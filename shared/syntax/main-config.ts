import { splitFirstWord } from '../text/bytes.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import type { Reporter } from './diagnostics.ts';
import { ACCESS_DIRECTIVES } from './directives/access.ts';
import { ADMIN_DIRECTIVES } from './directives/admin.ts';
import type { Directive, Directives } from './directives/directive.ts';
import { FILE_DIRECTIVES } from './directives/files.ts';
import { FILTERING_DIRECTIVES } from './directives/filtering.ts';
import { FORWARDING_DIRECTIVES } from './directives/forwarding.ts';
import { INSPECTION_DIRECTIVES } from './directives/inspection.ts';
import { LIST_DIRECTIVES } from './directives/lists.ts';
import { RECORD_DIRECTIVES } from './directives/records.ts';
import { UNNEEDED_DIRECTIVES } from './directives/unneeded.ts';
import { type SourceLine, scanLines } from './lines.ts';
import { DEFAULT_LISTEN_ADDRESS, defaultSettings, type Settings } from './settings.ts';

export const DIRECTIVE_GROUPS: Readonly<Record<string, Directives>> = {
  'Files and logging': FILE_DIRECTIVES,
  'Listening and access': ACCESS_DIRECTIVES,
  'Admin pages': ADMIN_DIRECTIVES,
  Filtering: FILTERING_DIRECTIVES,
  Blocklists: LIST_DIRECTIVES,
  'Forwarding and connections': FORWARDING_DIRECTIVES,
  'Request log': RECORD_DIRECTIVES,
  'HTTPS inspection': INSPECTION_DIRECTIVES,
  'Accepted with a notice': UNNEEDED_DIRECTIVES,
};

const DIRECTIVES = new Map<string, Directive>(Object.values(DIRECTIVE_GROUPS).flatMap(Object.entries));

function reportUnknown(name: string, source: SourceLine, reporter: Reporter): void {
  const meant = DIRECTIVES.get(nearest(name, DIRECTIVES.keys()) ?? '');
  const isVital = meant?.vital === true || name.startsWith('forward');
  const message = `unknown directive "${name}"${didYouMean(name, DIRECTIVES.keys())}`;
  reporter.report(isVital ? 'error' : 'warning', source, message);
}

export function parseMainConfig(text: string, reporter: Reporter): Settings {
  const settings = defaultSettings();
  for (const source of scanLines(text)) {
    if (source.content === '') continue;
    const [word, value] = splitFirstWord(source.content);
    const name = word.toLowerCase();
    const directive = DIRECTIVES.get(name);
    const read = directive?.read;
    if (read) reporter.attempt(source, () => read(settings, { file: reporter.file, source, name, value }));
    else if (directive) reporter.report('notice', source, `${name} has no effect. ${directive.help}`);
    else reportUnknown(name, source, reporter);
  }
  if (settings.listenAddresses.length === 0) settings.listenAddresses.push(DEFAULT_LISTEN_ADDRESS);
  return settings;
}
