import type { FastifyInstance } from 'fastify';
import { getSettings, type Network, setOptions, undoSetting } from '../../../../shared/api/settings.ts';
import type { RegexGuard } from '../../../../shared/rules/regex-guard.ts';
import { setDirective } from '../../../../shared/syntax/edit/settings/config-lines.ts';
import { changedOptions, optionsOf } from '../../../../shared/syntax/edit/settings/options.ts';
import { showRoutes } from '../../../../shared/syntax/edit/settings/routes.ts';
import { sharingOf } from '../../../../shared/syntax/edit/settings/sharing.ts';
import type { Settings } from '../../../../shared/syntax/settings.ts';
import type { LiveConfig } from '../../../config/live-config.ts';
import { findOpening } from '../../../editing/settings/open-proxy.ts';
import type { SettingsEditor } from '../../../editing/settings/settings-editor.ts';
import { findOffers } from '../../../editing/settings/typed-sharing.ts';
import type { OwnAddresses } from '../../../http/own-addresses.ts';
import type { Logins } from '../../access/logins.ts';
import { readPasswordRecord } from '../../access/password.ts';
import { route } from '../route.ts';
import { addAccessEndpoints } from './access.ts';
import { changesInTurn } from './changes.ts';
import { addRouteEndpoints } from './routes.ts';

interface Parts {
  readonly config: Pick<LiveConfig, 'snapshot'>;
  readonly editor: SettingsEditor;
  readonly logins: Logins;
  readonly stateFolder: string;
  readonly ownAddresses: OwnAddresses;
  readonly guard: RegexGuard;
}

function describeNetwork(text: string, settings: Settings, port: number): Network {
  const sharing = sharingOf(text);
  const isShared = sharing.addresses.length > 0;
  return {
    ...sharing,
    isShared,
    isOpen: isShared && findOpening(settings) !== undefined,
    hasBalancer: settings.balancers.length > 0,
    offers: findOffers(port),
  };
}

export function addSettingsRoutes(app: FastifyInstance, parts: Parts): void {
  const { config, editor, stateFolder } = parts;
  const change = changesInTurn(config, stateFolder);

  route(app, getSettings, async ({ exchange }) => {
    const hasPassword = (await readPasswordRecord(stateFolder)) !== undefined;
    const { settings } = config.snapshot;
    const { path, text } = editor.file;
    return {
      canEdit: settings.enableEditSettings,
      path,
      revision: editor.revision,
      routes: showRoutes(text),
      network: describeNetwork(text, settings, exchange.client.listener.port),
      hasPassword,
      options: optionsOf(settings),
      changes: editor.changes,
    };
  });

  route(app, setOptions, ({ exchange, body }) =>
    change(exchange, (asker) => {
      const changed = changedOptions(config.snapshot.settings, body);
      const text = changed.reduce((edited, [name, value]) => setDirective(edited, name, value), editor.file.text);
      const list = changed.map(([name, value]) => `${name} to ${value}`).join(', ');
      return editor.save({ text, summary: list === '' ? 'Nothing had to change' : `Set ${list}` }, asker);
    }),
  );

  route(app, undoSetting, ({ exchange, body }) => change(exchange, (asker) => editor.undo(body.id, asker)));

  addRouteEndpoints(app, { ...parts, change });
  addAccessEndpoints(app, { ...parts, change });
}
