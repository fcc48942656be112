import swagger from '@fastify/swagger';
import type { FastifyInstance, FastifySchema } from 'fastify';
import { ProblemSchema } from '../../../shared/api/common.ts';
import { type Endpoint, TOKEN_HEADER } from '../../../shared/api/endpoint.ts';
import { getOpenApi } from '../../../shared/api/session.ts';
import { route } from './route.ts';

const PROBLEM = { ...ProblemSchema, description: 'Why it was refused or failed' };
const TOKEN = {
  type: 'object',
  required: [TOKEN_HEADER],
  properties: { [TOKEN_HEADER]: { type: 'string', description: 'The token of /api/session' } },
};

/** What the document says beyond the schemas that Fastify checks. */
function describe({ method, path, summary, response, produces, isPublic }: Endpoint): FastifySchema {
  const content = { [produces ?? 'application/json']: { schema: response } };
  return {
    operationId: `${method.toLowerCase()}${path.replace('/api', '').replace(/\W/g, '_')}`,
    summary,
    headers: method === 'GET' || isPublic ? undefined : TOKEN,
    response: { 200: { description: 'Success', content }, default: PROBLEM },
  };
}

/** Describes every endpoint that is added after this call. */
export async function addOpenApi(app: FastifyInstance, version: string): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Privet', version, description: 'Clients on other machines need the admin password.' },
      // The empty choice is a loopback client.
      security: [{}, { basic: [] }, { bearer: [] }],
      components: {
        schemas: { Problem: ProblemSchema },
        securitySchemes: { basic: { type: 'http', scheme: 'basic' }, bearer: { type: 'http', scheme: 'bearer' } },
      },
    },
    convertConstToEnum: false,
    transform({ schema, url, route: { config } }) {
      return { url, schema: config?.endpoint ? { ...schema, ...describe(config.endpoint) } : { hide: true } };
    },
  });
  route(app, getOpenApi, () => ({ ...app.swagger() }));
}
