import type { ReactNode } from 'react';
import { getStorage } from '../../shared/api/request-log.ts';
import { useApi } from '../api/query.ts';

/** Shown where the database is out of use, or was replaced. */
export function StorageTrouble(): ReactNode {
  const { data } = useApi(getStorage, undefined, { refetchInterval: 5000 });
  return (
    <>
      {data?.problem && (
        <p className="callout warning" role="status">
          <strong>Counts and history are not being saved.</strong> {data.problem} Filtering is not affected.
        </p>
      )}
      {data?.setAside.map((path) => (
        <p key={path} className="callout notice">
          A damaged database was set aside as <code>{path}</code>. It may hold old requests; delete it when you have no
          use for it.
        </p>
      ))}
    </>
  );
}
