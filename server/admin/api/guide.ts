import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { type GuideAnswers, getGuideAnswers, STEP_NAMES, setGuideAnswers } from '../../../shared/api/guide.ts';
import { writePrivateFile } from '../../base/atomic-write.ts';
import { causeOf } from '../../base/system-error.ts';
import { ApiError } from '../visit/api-error.ts';
import { route } from './route.ts';

/** A file that is missing or damaged only means that the guide asks again. */
async function readAnswers(path: string): Promise<GuideAnswers> {
  try {
    const { skipped, isPresetChosen }: GuideAnswers = JSON.parse(await readFile(path, 'utf8'));
    return { skipped: STEP_NAMES.filter((name) => skipped.includes(name)), isPresetChosen: isPresetChosen === true };
  } catch {
    return { skipped: [], isPresetChosen: false };
  }
}

/** The answers are kept here and not in the browser, since the guide may begin in one browser and end in another. */
export function addGuideRoutes(app: FastifyInstance, stateFolder: string): void {
  const path = join(stateFolder, 'guide.json');
  route(app, getGuideAnswers, () => readAnswers(path));
  route(app, setGuideAnswers, async ({ body: { skipped, isPresetChosen } }) => {
    await writePrivateFile(path, JSON.stringify({ skipped, isPresetChosen })).catch((error: unknown) => {
      throw new ApiError(500, `Privet cannot remember this in ${path}: ${causeOf(error)}.`);
    });
    return readAnswers(path);
  });
}
