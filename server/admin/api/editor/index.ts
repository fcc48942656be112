import type { FastifyInstance } from 'fastify';

export function addEditorRoutes(_app: FastifyInstance): void {}
