import type { FastifyInstance } from 'fastify';

export function addHttpsRoutes(_app: FastifyInstance): void {}
