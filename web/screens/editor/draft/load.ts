import { useQuery } from '@tanstack/react-query';
import { getFilePage, MAX_PAGE_LINES, type RuleFile } from '../../../../shared/api/editor.ts';
import { call } from '../../../api/client.ts';
import { adopt, type Draft, type FileContent, isUnsaved, useDrafts } from './store.ts';

const MAX_ATTEMPTS = 3;

/** Reads all pages of a file, and starts again where it changes in between. */
export async function readFile(path: string): Promise<FileContent> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const { version, totalLines, text } = await call(getFilePage, { query: { f: path } });
    const furtherPages = Array.from({ length: Math.ceil(totalLines / MAX_PAGE_LINES) - 1 }, (_, index) =>
      call(getFilePage, { query: { f: path, from: (index + 1) * MAX_PAGE_LINES + 1 } }),
    );
    const pages = await Promise.all(furtherPages);
    if (pages.every((page) => page.version === version)) {
      return { version, text: [text, ...pages.map((page) => page.text)].join('') };
    }
  }
  throw new Error('The file keeps changing while it is read.');
}

/** The file's draft, which follows the disk for as long as it has no changes of its own. */
export function useOpenFile({ path, version }: RuleFile): { draft?: Draft; error: unknown; retry: () => void } {
  const draft = useDrafts().find((each) => each.path === path);
  const { error, refetch } = useQuery({
    queryKey: ['open file', path, version],
    queryFn: async () => {
      adopt(path, await readFile(path));
      return null;
    },
    enabled: !draft || (draft.base.version !== version && !isUnsaved(draft)),
    gcTime: 0,
  });
  return { draft, error, retry: () => refetch() };
}
