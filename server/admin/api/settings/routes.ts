import type { FastifyInstance } from 'fastify';
import { addRoutes, changeRoute, moveRoute, removeRoute, testRoute } from '../../../../shared/api/settings.ts';
import type { RegexGuard } from '../../../../shared/rules/regex-guard.ts';
import { parseTypedUrl, type Target } from '../../../../shared/rules/target.ts';
import { EditError } from '../../../../shared/syntax/edit/raw-lines.ts';
import { removeLines } from '../../../../shared/syntax/edit/settings/config-lines.ts';
import {
  addRoute,
  describeSites,
  type RouteLine,
  readPattern,
  replaceRoute,
  routeAt,
  swapRoute,
} from '../../../../shared/syntax/edit/settings/routes.ts';
import { readTypedRoute } from '../../../../shared/syntax/edit/settings/typed-route.ts';
import { describeRoute, type Route } from '../../../../shared/syntax/route.ts';
import { textToBytes } from '../../../../shared/text/bytes.ts';
import { counted } from '../../../../shared/text/words.ts';
import type { SettingsEditor } from '../../../editing/settings/settings-editor.ts';
import type { OwnAddresses } from '../../../http/own-addresses.ts';
import { tryRoute } from '../../../upstream/try-route.ts';
import { ApiError } from '../../visit/api-error.ts';
import { route } from '../route.ts';
import { type Change, requireSettingsEditing } from './changes.ts';

interface Parts {
  readonly editor: SettingsEditor;
  readonly change: Change;
  readonly ownAddresses: OwnAddresses;
  readonly guard: RegexGuard;
}

const MAX_NAMED_PATTERNS = 3;

/** By the name that the screen has for it. */
function describeWay(way: Route): string {
  return describeRoute(way).replace(/^SOCKS5t server/, 'Tor at');
}

function readSite(typed: string): Target | undefined {
  if (typed.trim() === '') return undefined;
  const site = parseTypedUrl(typed.includes('://') ? typed : `https://${typed.trim()}`);
  if (!site) throw new EditError('The site to test with is not a web address.');
  return site;
}

export function addRouteEndpoints(app: FastifyInstance, { editor, change, ownAddresses, guard }: Parts): void {
  /** A line's number means the same route only in the text that the client saw. */
  function chosenRoute({ revision, line }: { revision: string; line: number }): RouteLine {
    if (revision !== editor.revision) {
      throw new ApiError(409, 'The main configuration has changed since you read it. Nothing was saved.');
    }
    return routeAt(editor.file.text, line);
  }

  function withoutLoop(way: Route): Route {
    const first = way.socks ?? way.parent;
    const host = first?.host === 'localhost' ? '127.0.0.1' : first?.host;
    if (first && host && ownAddresses.includes({ host, port: first.port })) {
      throw new EditError('That server is Privet itself.');
    }
    return way;
  }

  route(app, addRoutes, ({ exchange, body }) =>
    change(exchange, (asker) => {
      const patterns = [...new Set(body.patterns.map(readPattern))];
      const way = withoutLoop(readTypedRoute(body.route));
      const isMany = patterns.length > MAX_NAMED_PATTERNS;
      const sites = isMany ? counted(patterns.length, 'pattern') : patterns.map(describeSites).join(', ');
      const summary = `Added a route for ${sites}: ${describeWay(way)}`;
      return editor.save({ text: addRoute(editor.file.text, patterns, way), summary }, asker);
    }),
  );

  route(app, changeRoute, ({ exchange, body }) =>
    change(exchange, (asker) => {
      const line = chosenRoute(body);
      const way = withoutLoop(readTypedRoute(body.route, line.route));
      const text = replaceRoute(editor.file.text, line, body.pattern, way);
      const summary = `Changed the route for ${describeSites(textToBytes(body.pattern))}: ${describeWay(way)}`;
      return editor.save({ text, summary }, asker);
    }),
  );

  route(app, removeRoute, ({ exchange, query }) =>
    change(exchange, (asker) => {
      const line = chosenRoute(query);
      const summary = `Removed the route for ${describeSites(line.pattern)}`;
      return editor.save({ text: removeLines(editor.file.text, [line]), summary }, asker);
    }),
  );

  route(app, moveRoute, ({ exchange, body }) =>
    change(exchange, (asker) => {
      const line = chosenRoute(body);
      const summary = `Moved the route for ${describeSites(line.pattern)} ${body.to}`;
      return editor.save({ text: swapRoute(editor.file.text, line, body.to), summary }, asker);
    }),
  );

  route(app, testRoute, async ({ exchange: { snapshot, client }, body }) => {
    requireSettingsEditing(snapshot);
    try {
      const stored = body.line === undefined ? undefined : routeAt(editor.file.text, body.line).route;
      // As the client's own request, so that the test reaches nothing that the client could not.
      const asker = { ...client, tunnel: undefined };
      const way = { snapshot, ownAddresses, guard, client: asker, route: readTypedRoute(body.route, stored) };
      return await tryRoute(way, readSite(body.url ?? ''));
    } catch (error) {
      throw error instanceof EditError ? new ApiError(422, error.message) : error;
    }
  });
}
