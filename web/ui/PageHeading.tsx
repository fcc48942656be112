import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';

interface Props {
  readonly title: string;
  /** One plain sentence on what the screen is for. */
  readonly description?: ReactNode;
  /** The screen's main buttons. */
  readonly children?: ReactNode;
}

/** Starts every screen, and names the browser's tab. */
export function PageHeading({ title, description, children }: Props): ReactNode {
  useDocumentTitle(`${title} · Privet`);
  return (
    <div className="page-heading">
      <div>
        <h1>{title}</h1>
        {description && <p>{description}</p>}
      </div>
      {children && <div className="page-actions">{children}</div>}
    </div>
  );
}
