import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeAtomically } from './atomic-write.ts';

/** For the state folder, which may not exist yet: a new file, and its folder, are for their owner alone. */
export async function writePrivateFile(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeAtomically(path, typeof content === 'string' ? Buffer.from(content) : content, 0o600);
}
