import { dirname, join, resolve } from 'node:path';
import { DeviceTable } from '../../shared/devices/device-table.ts';
import { DEVICES_FILE, parseDevicesFile } from '../../shared/devices/devices-file.ts';
import { type ActionsFile, compileActionsInSteps } from '../../shared/rules/actions-compiler.ts';
import { FilterSet, findMissingFilters } from '../../shared/rules/filter-set.ts';
import { inspectionSections } from '../../shared/rules/inspection.ts';
import { RouteTable } from '../../shared/rules/routing.ts';
import { RuleSet } from '../../shared/rules/rule-set.ts';
import { TrustList } from '../../shared/rules/trust-list.ts';
import { type Diagnostic, hasErrors, Reporter, type Severity } from '../../shared/syntax/diagnostics.ts';
import { type FilterFile, parseFilterFileInSteps } from '../../shared/syntax/filter-file.ts';
import { type SourceLine, scanLines } from '../../shared/syntax/lines.ts';
import { parseMainConfig } from '../../shared/syntax/main-config.ts';
import type { Located, Settings } from '../../shared/syntax/settings.ts';
import { subscriptionsOf, USER_LIST } from '../../shared/syntax/subscriptions.ts';
import { textToBytes } from '../../shared/text/bytes.ts';
import { runPolitely } from '../base/run-politely.ts';
import { causeOf } from '../base/system-error.ts';
import { AccessList } from './access-list.ts';
import { requireListFile } from './list-file.ts';
import { findBlockedHttps, reportLockedOutMachine } from './lock-outs.ts';
import type { Snapshot } from './snapshot.ts';
import { type Drafts, type FileKind, type SourceFile, SourceReader } from './source-files.ts';
import { findTlsFaults, tlsPaths } from './tls-files.ts';

export interface LoadResult {
  /** Missing where any file has an error. */
  readonly snapshot?: Snapshot;
  readonly diagnostics: readonly Diagnostic[];
  /** The paths whose change could change the result, and how they stood. */
  readonly fingerprints: ReadonlyMap<string, string>;
}

interface LoadOptions {
  readonly drafts?: Drafts;
  /** Its files are not compiled again where their text is the same. */
  readonly previous?: Snapshot;
}

/** Up to 3.0.8, Privoxy allowed tunnels to port 443 only unless told otherwise. */
const VERSION_WITH_STRICT_CONNECT = /^3\.0(\.[0-8])?$/;

const WHOLE_FILE: SourceLine = { number: 0, raw: '', content: '' };

function disabledExternalFilters(filters: FilterSet, settings: Settings): Diagnostic[] {
  if (settings.enableExternalFilters) return [];
  return filters.ofKind('external-filter').map(({ file, line }) => ({
    severity: 'warning',
    file,
    line,
    message: 'this external filter does not run until the main configuration says "enable-external-filters 1"',
    excerpt: '',
  }));
}

/** Reads and compiles the files that one main configuration names. */
class Loader {
  readonly #sources: SourceReader;
  readonly #previous: Snapshot | undefined;
  readonly #reporter: Reporter;
  readonly #settings: Settings;
  readonly #confdir: string;

  constructor(config: SourceFile, sources: SourceReader, previous: Snapshot | undefined) {
    this.#sources = sources;
    this.#previous = previous;
    this.#reporter = new Reporter(config.path);
    this.#settings = parseMainConfig(config.text, this.#reporter);
    this.#confdir = resolve(dirname(config.path), this.#settings.confdir ?? '.');
  }

  async load(): Promise<LoadResult> {
    const settings = this.#settings;
    const actionsFiles = await this.#loadActionsFiles();
    const filterFiles = await this.#loadFilterFiles();
    const filters = new FilterSet([...filterFiles.values()].flatMap((file) => file.filters));
    const trust = await this.#loadTrustFile();
    const userList = await this.#readBeside('list', USER_LIST, 'warning');
    const devicesFile = await this.#readBeside('devices', DEVICES_FILE, 'error');
    const devices = this.#compileDevices(devicesFile, actionsFiles);
    await this.#checkLocalLists(userList, devices.table);
    await this.#checkTlsFiles(inspectionSections(actionsFiles, 'set').length > 0 || devices.table.inspectsAny);
    const access = await AccessList.resolve(settings, this.#reporter);
    reportLockedOutMachine(settings, access, this.#reporter);
    const diagnostics = [
      ...this.#reporter.diagnostics.sort((a, b) => a.line - b.line),
      ...actionsFiles.flatMap((file) => [...file.diagnostics, ...findMissingFilters(file, filters)]),
      ...[...filterFiles.values()].flatMap((file) => file.diagnostics),
      ...findBlockedHttps(actionsFiles),
      ...disabledExternalFilters(filters, settings),
      ...(trust?.diagnostics ?? []),
      ...devices.diagnostics,
    ];
    const { files, fingerprints } = this.#sources;
    if (hasErrors(diagnostics)) return { diagnostics, fingerprints };

    const isOld = actionsFiles.some(({ version = '' }) => VERSION_WITH_STRICT_CONNECT.test(version));
    const snapshot: Snapshot = {
      configPath: this.#reporter.file,
      confdir: this.#confdir,
      settings,
      files,
      userList,
      devicesFile,
      devices: devices.table,
      rules: await runPolitely(RuleSet.build(actionsFiles)),
      filters,
      filterFiles,
      routes: new RouteTable(settings.forwardRules),
      access,
      trust: trust?.list,
      defaultConnectPorts: isOld ? '443' : undefined,
      diagnostics,
      loadedAt: new Date(),
    };
    return { snapshot, diagnostics, fingerprints };
  }

  async #loadActionsFiles(): Promise<ActionsFile[]> {
    const compiled: ActionsFile[] = [];
    for (const name of this.#settings.actionsFiles) {
      const file = await this.#read('actions', name);
      if (!file) continue;
      const reused = this.#unchangedSince(file)?.rules.files.find((earlier) => earlier.file === file.path);
      compiled.push(reused ?? (await runPolitely(compileActionsInSteps(file.path, file.text))));
    }
    return compiled;
  }

  async #loadFilterFiles(): Promise<Map<string, FilterFile>> {
    const compiled = new Map<string, FilterFile>();
    for (const name of this.#settings.filterFiles) {
      const file = await this.#read('filter', name);
      if (!file) continue;
      const reused = this.#unchangedSince(file)?.filterFiles.get(file.path);
      compiled.set(file.path, reused ?? (await runPolitely(parseFilterFileInSteps(file.path, file.text))));
    }
    return compiled;
  }

  async #loadTrustFile(): Promise<{ list: TrustList; diagnostics: Diagnostic[] } | undefined> {
    const file = this.#settings.trustFile && (await this.#read('trust', this.#settings.trustFile));
    if (!file) return undefined;
    const reporter = new Reporter(file.path);
    return { list: new TrustList(file.text, reporter), diagnostics: reporter.diagnostics };
  }

  #compileDevices(
    file: SourceFile | undefined,
    actionsFiles: readonly ActionsFile[],
  ): { table: DeviceTable; diagnostics: Diagnostic[] } {
    const reporter = new Reporter(file?.path ?? DEVICES_FILE);
    const entries = parseDevicesFile(file?.text ?? '', reporter);
    const subscriptions = subscriptionsOf(this.#settings.blocklists);
    const table = new DeviceTable(
      hasErrors(reporter.diagnostics) ? [] : entries,
      { actionsFiles, subscriptions },
      reporter,
    );
    return { table, diagnostics: reporter.diagnostics.sort((a, b) => a.line - b.line) };
  }

  /** For a file that is in force for being beside the main configuration. */
  async #readBeside(kind: FileKind, name: string, ifUnreadable: Severity): Promise<SourceFile | undefined> {
    const path = join(dirname(this.#reporter.file), name);
    if (this.#sources.files.some((file) => file.path === path)) return undefined;
    try {
      return await this.#sources.read(kind, path);
    } catch (error) {
      this.#reporter.report(ifUnreadable, WHOLE_FILE, textToBytes(`cannot read ${path}: ${causeOf(error)}`));
      return undefined;
    }
  }

  /** They are read elsewhere, but watched with the rest. A missing one is no reason to hold back the other rules. */
  async #checkLocalLists(userList: SourceFile | undefined, devices: DeviceTable): Promise<void> {
    for (const { value, source, isRemote, isOn } of subscriptionsOf(this.#settings.blocklists)) {
      const isUsed = isOn || devices.usesList(value);
      if (isRemote || !isUsed || resolve(this.#confdir, value) === userList?.path) continue;
      const path = await this.#sources.locate([resolve(this.#confdir, value)]);
      try {
        await requireListFile(path);
      } catch (error) {
        this.#reporter.report('warning', source, textToBytes(`cannot read the blocklist ${path}: ${causeOf(error)}`));
      }
    }
  }

  /** A fault is an error only where inspection is in use. */
  async #checkTlsFiles(isInspecting: boolean): Promise<void> {
    for (const path of Object.values(tlsPaths(this.#settings, this.#confdir))) await this.#sources.locate([path]);
    const severity = isInspecting ? 'error' : 'warning';
    for (const { directive, message } of await findTlsFaults(this.#settings, this.#confdir)) {
      const lines = [...scanLines(this.#sources.files[0]?.text ?? '')];
      const source = lines.findLast(({ content }) => content.toLowerCase().startsWith(directive));
      this.#reporter.report(severity, source ?? WHOLE_FILE, textToBytes(message));
    }
  }

  #unchangedSince({ path, text }: SourceFile): Snapshot | undefined {
    return this.#previous?.files.some((file) => file.path === path && file.text === text) ? this.#previous : undefined;
  }

  async #read(kind: FileKind, { value: name, source }: Located<string>): Promise<SourceFile | undefined> {
    const inConfdir = resolve(this.#confdir, name);
    // Privoxy starts relative paths from the working directory, and 3.0.6 left out ".action".
    const fromWorkingDirectory = resolve(this.#settings.confdir ?? '.', name);
    const withSuffix = kind === 'actions' ? [`${inConfdir}.action`, `${fromWorkingDirectory}.action`] : [];
    const path = await this.#sources.locate([inConfdir, fromWorkingDirectory, ...withSuffix]);
    try {
      return await this.#sources.read(kind, path);
    } catch (error) {
      this.#reporter.report('error', source, textToBytes(`cannot read ${path}: ${causeOf(error)}`));
      return undefined;
    }
  }
}

/** Never throws for what is in the files: every error and warning comes back as a diagnostic. */
export async function loadConfiguration(configPath: string, options: LoadOptions = {}): Promise<LoadResult> {
  const path = resolve(configPath);
  const sources = new SourceReader(options.drafts ?? new Map());
  let config: SourceFile;
  try {
    config = await sources.read('config', path);
  } catch (error) {
    const message = `cannot read the configuration: ${causeOf(error)}`;
    const diagnostics: Diagnostic[] = [{ severity: 'error', file: path, line: 0, message, excerpt: '' }];
    return { diagnostics, fingerprints: sources.fingerprints };
  }
  return new Loader(config, sources, options.previous).load();
}
