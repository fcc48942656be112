import type { ReactNode } from 'react';
import { getStorage, type Storage } from '../../../shared/api/request-log.ts';
import { counted } from '../../../shared/text/words.ts';
import { useApi } from '../../api/query.ts';

const STORED: Record<Storage['mode'], string> = {
  none: 'Only counts are',
  blocked: 'Only counts and blocked requests are',
  all: 'All requests are',
};

/** What reaches the disk, as a sentence. */
export function StorageNote(): ReactNode {
  const { data } = useApi(getStorage);
  return data && `${STORED[data.mode]} kept on disk, for ${counted(data.retentionDays, 'day')}.`;
}
