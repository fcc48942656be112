import type { FastifyInstance } from 'fastify';

export function addListRoutes(_app: FastifyInstance): void {}
