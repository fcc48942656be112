import type { ReactNode } from 'react';
import { Link, NavLink, Outlet } from 'react-router';
import { NAVIGATION, type NavigationItem } from '../../shared/api/navigation.ts';
import { getSession } from '../../shared/api/session.ts';
import { useApi } from '../api/query.ts';
import { SessionContext } from '../ui/session.ts';
import { QueryState } from '../ui/states.tsx';

function NavigationLink({ label, path, icon, renderedBy }: NavigationItem): ReactNode {
  return (
    <NavLink to={path} end reloadDocument={renderedBy === 'server'}>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d={icon} />
      </svg>
      {label}
    </NavLink>
  );
}

/** The frame of every screen; server/admin/layout.ts draws the same one. */
export function Shell(): ReactNode {
  const session = useApi(getSession);
  return (
    <div className="shell">
      <a className="skip-link" href="#content">
        Skip to the content
      </a>
      <header className="shell-bar">
        <Link className="brand" to="/">
          Privet
        </Link>
        <nav aria-label="Main">
          {NAVIGATION.map((item) => (
            <NavigationLink key={item.path} {...item} />
          ))}
        </nav>
      </header>
      <main className="page" id="content" tabIndex={-1}>
        <QueryState query={session}>
          {(value) => (
            <SessionContext value={value}>
              <Outlet />
            </SessionContext>
          )}
        </QueryState>
      </main>
    </div>
  );
}
