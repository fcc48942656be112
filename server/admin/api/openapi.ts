import type { TSchema } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { ProblemSchema } from '../../../shared/api/common.ts';
import { type Endpoint, TOKEN_HEADER } from '../../../shared/api/endpoint.ts';
import { getOpenApi } from '../../../shared/api/session.ts';
import { route } from './route.ts';

const JSON_TYPE = 'application/json';
const PROBLEM = {
  description: 'Why it was refused or failed',
  content: { [JSON_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } },
};
const TOKEN_PARAMETER = {
  name: TOKEN_HEADER,
  in: 'header',
  required: true,
  description: 'The token of /api/session',
  schema: { type: 'string' },
};

function queryParameters(query: TSchema | undefined): object[] {
  const required: string[] = query?.required ?? [];
  return Object.entries(query?.properties ?? {}).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
}

function describeOperation(endpoint: Endpoint): object {
  const { method, path, summary, query, body, response, produces = JSON_TYPE, isPublic } = endpoint;
  const needsToken = method !== 'GET' && !isPublic;
  return {
    operationId: `${method.toLowerCase()}${path.replace('/api', '').replace(/\W/g, '_')}`,
    summary,
    parameters: [...queryParameters(query), ...(needsToken ? [TOKEN_PARAMETER] : [])],
    requestBody: body && { required: true, content: { [JSON_TYPE]: { schema: body } } },
    responses: { 200: { description: 'Success', content: { [produces]: { schema: response } } }, default: PROBLEM },
  };
}

function describeApi(endpoints: readonly Endpoint[], version: string): Record<string, unknown> {
  const paths: Record<string, Record<string, object>> = {};
  for (const endpoint of endpoints) {
    paths[endpoint.path] = { ...paths[endpoint.path], [endpoint.method.toLowerCase()]: describeOperation(endpoint) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Privet', version, description: 'Clients on other machines need the admin password.' },
    paths,
    // The empty choice is a loopback client.
    security: [{}, { basic: [] }, { bearer: [] }],
    components: {
      schemas: { Problem: ProblemSchema },
      securitySchemes: { basic: { type: 'http', scheme: 'basic' }, bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}

/** Describes every endpoint that is added after this call. */
export function addOpenApi(app: FastifyInstance, version: string): void {
  const endpoints = new Set<Endpoint>();
  app.addHook('onRoute', ({ config }) => {
    if (config?.endpoint) endpoints.add(config.endpoint);
  });
  route(app, getOpenApi, () => describeApi([...endpoints], version));
}
