import type { DeviceTable } from '../../shared/devices/device-table.ts';
import type { FilterSet } from '../../shared/rules/filter-set.ts';
import type { RouteTable } from '../../shared/rules/routing.ts';
import type { RuleSet } from '../../shared/rules/rule-set.ts';
import type { TrustList } from '../../shared/rules/trust-list.ts';
import type { Diagnostic } from '../../shared/syntax/diagnostics.ts';
import type { FilterFile } from '../../shared/syntax/filter-file.ts';
import type { Settings } from '../../shared/syntax/settings.ts';
import type { AccessList } from './access-list.ts';
import type { FileKind, SourceFile } from './source-files.ts';

/** All that the files say at one moment. It never changes: a request keeps the one it started with. */
export interface Snapshot {
  readonly configPath: string;
  /** The absolute folder that relative paths in the settings start from. */
  readonly confdir: string;
  readonly settings: Readonly<Settings>;
  /** The main configuration first, then the others in its order. */
  readonly files: readonly SourceFile[];
  /**
   * The user's own list. Until it is created it is empty, and not among `files`.
   * Undefined where it cannot be read, or where its name serves for another kind of file.
   */
  readonly userList: SourceFile | undefined;
  /** user.devices, which is empty or undefined in the same cases. */
  readonly devicesFile: SourceFile | undefined;
  readonly devices: DeviceTable;
  readonly rules: RuleSet;
  readonly filters: FilterSet;
  readonly filterFiles: ReadonlyMap<string, FilterFile>;
  readonly routes: RouteTable;
  readonly access: AccessList;
  readonly trust: TrustList | undefined;
  /** The ports that tunnels may use where no `limit-connect` applies; undefined allows all. */
  readonly defaultConnectPorts: string | undefined;
  /** Warnings and notices. */
  readonly diagnostics: readonly Diagnostic[];
  readonly loadedAt: Date;
}

export function filesOfKind({ files }: Snapshot, kind: FileKind): SourceFile[] {
  return files.filter((file) => file.kind === kind);
}
