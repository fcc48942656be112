import type { FastifyInstance } from 'fastify';
import { applyUpgrade, declineUpgrade, getUpgrade, type Upgrade } from '../../../shared/api/upgrade.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import { readEditions, setDeclined } from '../../editing/editions.ts';
import { ApiError } from '../visit/api-error.ts';
import { requireEditing, route } from './route.ts';

async function describeUpgrade(config: LiveConfig, stateFolder: string): Promise<Upgrade> {
  const { planUpgrade, describeOffer } = await import('../../editing/upgrade-offer.ts');
  const editions = await readEditions(stateFolder);
  const edits = planUpgrade(config.snapshot, editions);
  const offer = edits.length > 0 ? await describeOffer(config, edits) : undefined;
  return { offer, isDeclined: editions.shipped.isDeclined === true };
}

export function addUpgradeRoutes(app: FastifyInstance, config: LiveConfig, stateFolder: string, version: string): void {
  route(app, getUpgrade, () => describeUpgrade(config, stateFolder));
  route(app, applyUpgrade, async ({ exchange, body }) => {
    requireEditing(exchange);
    const { planUpgrade, idOf } = await import('../../editing/upgrade-offer.ts');
    const edits = planUpgrade(config.snapshot, await readEditions(stateFolder));
    if (edits.length === 0 || idOf(edits) !== body.id) {
      throw new ApiError(409, 'The files have changed since this was shown. Nothing was saved.');
    }
    await config.save(edits, `Took the rules of Privet ${version}`);
    return describeUpgrade(config, stateFolder);
  });
  route(app, declineUpgrade, async ({ exchange, body }) => {
    requireEditing(exchange);
    await setDeclined(stateFolder, body.isDeclined);
    return describeUpgrade(config, stateFolder);
  });
}
