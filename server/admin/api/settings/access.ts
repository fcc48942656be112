// The endpoints that say who gets in: other devices, and the admin password.

import type { FastifyInstance, FastifyReply } from 'fastify';
import { MIN_PASSWORD_LENGTH } from '../../../../shared/api/session.ts';
import { removeAdminPassword, setAdminPassword, shareNetwork, stopSharing } from '../../../../shared/api/settings.ts';
import { EditError } from '../../../../shared/syntax/edit/raw-lines.ts';
import { setSharing, sharingOf } from '../../../../shared/syntax/edit/settings/sharing.ts';
import { causeOf } from '../../../base/system-error.ts';
import { SaveError } from '../../../config/live-config.ts';
import type { SettingsEditor, TakeBack } from '../../../editing/settings/settings-editor.ts';
import { readTypedSharing } from '../../../editing/settings/typed-sharing.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import { sessionCookie } from '../../access/credentials.ts';
import { type Logins, SESSION_SECONDS } from '../../access/logins.ts';
import { makePasswordRecord, readPasswordRecord, removePassword, writePasswordRecord } from '../../access/password.ts';
import { isLoopbackClient } from '../../visit/guard.ts';
import { route } from '../route.ts';
import type { Change } from './changes.ts';

interface Parts {
  readonly editor: SettingsEditor;
  readonly change: Change;
  readonly logins: Logins;
  readonly stateFolder: string;
}

function requireLongEnough(password: string): void {
  if (password.length < MIN_PASSWORD_LENGTH) {
    throw new EditError(`The admin password needs at least ${MIN_PASSWORD_LENGTH} characters.`);
  }
}

export function addAccessEndpoints(app: FastifyInstance, { editor, change, logins, stateFolder }: Parts): void {
  async function store(record: string | undefined): Promise<void> {
    try {
      await (record === undefined ? removePassword(stateFolder) : writePasswordRecord(stateFolder, record));
    } catch (error) {
      throw new SaveError('unwritable', `Cannot write in ${stateFolder}: ${causeOf(error)}. Nothing was saved.`);
    }
  }

  /** Gives the way back. A new password ends every login, but must not throw out the one who set it. */
  async function replacePassword(password: string, exchange: Exchange, reply: FastifyReply): Promise<TakeBack> {
    const earlier = await readPasswordRecord(stateFolder);
    const record = await makePasswordRecord(password);
    await store(record);
    if (!isLoopbackClient(exchange)) {
      reply.header('Set-Cookie', sessionCookie(logins.openSession(exchange, record), SESSION_SECONDS));
    }
    return () => {
      reply.removeHeader('Set-Cookie');
      return store(earlier);
    };
  }

  route(app, shareNetwork, ({ exchange, body, reply }) =>
    change(exchange, async (asker) => {
      const sharing = readTypedSharing(body, sharingOf(editor.file.text));
      const text = setSharing(editor.file.text, sharing, asker.client.listener.port);
      if (sharingOf(text).addresses.length === 0) {
        throw new EditError("Other devices cannot reach localhost. Name this machine's address in their network.");
      }
      const summary = `Let ${sharing.networks.join(', ')} use Privet at ${sharing.addresses.join(', ')}`;
      const { password } = body;
      if (password === undefined) return editor.save({ text, summary }, asker);
      requireLongEnough(password);
      const alongside = (): Promise<TakeBack> => replacePassword(password, exchange, reply);
      return editor.save({ text, summary, alongside }, { ...asker, hasPassword: true });
    }),
  );

  route(app, stopSharing, ({ exchange }) =>
    change(exchange, (asker) => {
      const text = setSharing(editor.file.text, { addresses: [], networks: [] }, asker.client.listener.port);
      return editor.save({ text, summary: 'Shut other devices out' }, asker);
    }),
  );

  route(app, setAdminPassword, ({ exchange, body, reply }) =>
    change(exchange, async () => {
      requireLongEnough(body.password);
      await replacePassword(body.password, exchange, reply);
      return { summary: 'The admin password is set' };
    }),
  );

  route(app, removeAdminPassword, ({ exchange }) =>
    change(exchange, async () => {
      if (!isLoopbackClient(exchange)) {
        throw new EditError(
          'That would lock you out: without the password, only the machine that runs Privet gets in.',
        );
      }
      if (sharingOf(editor.file.text).addresses.length > 0) {
        throw new EditError('The password stays while other devices may use Privet. Shut them out first.');
      }
      await store(undefined);
      return { summary: 'The admin password is removed' };
    }),
  );
}
