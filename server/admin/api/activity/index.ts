import type { FastifyInstance } from 'fastify';

export function addActivityRoutes(_app: FastifyInstance): void {}
