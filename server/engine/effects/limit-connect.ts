import type { ActionSet } from '../../../shared/actions/action-set.ts';
import { includesPort, parsePortList } from '../../../shared/rules/port-list.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { blockPage } from '../../pages/block-page.ts';
import { html } from '../../pages/html.ts';
import { noticeReply } from '../../pages/notice.ts';
import type { Effect } from './effect.ts';

export function allowsTunnel(actions: ActionSet, snapshot: Snapshot, port: number): boolean {
  const ports = actions.value('limit-connect') ?? snapshot.defaultConnectPorts;
  return ports === undefined || includesPort(parsePortList(ports), port);
}

export function explainRefusedPort(port: number): string {
  return `Tunnels to port ${port} are not allowed. A section with +limit-connect{${port}} for this host allows them.`;
}

export const limitConnect: Effect = {
  // Old files limit the ports without naming the action.
  when: 'always',
  answer(exchange) {
    const { kind, decision, snapshot, request } = exchange;
    const { port } = request.target;
    if (kind !== 'tunnel' || !exchange.isEnabled || allowsTunnel(decision.actions, snapshot, port)) return undefined;
    const reason = explainRefusedPort(port);
    exchange.outcome = { verdict: 'blocked', reason, rule: decision.decidingRule('limit-connect'), refusedPort: port };
    if (decision.actions.has('treat-forbidden-connects-like-blocks')) return blockPage(exchange);
    return noticeReply(
      { status: 403, title: 'Port not allowed', explanation: html`<p>${reason}</p>` },
      snapshot.settings,
    );
  },
};
