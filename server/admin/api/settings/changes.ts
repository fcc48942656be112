import { Queue } from '../../../../shared/queue.ts';
import { EditError } from '../../../../shared/syntax/edit/raw-lines.ts';
import type { LiveConfig } from '../../../config/live-config.ts';
import type { Snapshot } from '../../../config/snapshot.ts';
import type { Asker } from '../../../editing/settings/network-checks.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import { readPasswordRecord } from '../../access/password.ts';
import { ApiError } from '../../visit/api-error.ts';

/** Runs one change to the settings, if those may be changed. */
export type Change = <Result>(exchange: Exchange, work: (asker: Asker) => Promise<Result>) => Promise<Result>;

export function requireSettingsEditing({ settings }: Snapshot): void {
  if (!settings.enableEditSettings) {
    throw new ApiError(403, 'Settings are read-only. Put "enable-edit-settings 1" in the main configuration.');
  }
}

/** One at a time, so that each starts from the file and the password that the one before has left. */
export function changesInTurn(config: Pick<LiveConfig, 'snapshot'>, stateFolder: string): Change {
  const queue = new Queue();
  return ({ client }, work) =>
    queue.run(async () => {
      const hasPassword = (await readPasswordRecord(stateFolder)) !== undefined;
      requireSettingsEditing(config.snapshot);
      try {
        return await work({ client, hasPassword });
      } catch (error) {
        throw error instanceof EditError ? new ApiError(422, `${error.message} Nothing was changed.`) : error;
      }
    });
}
