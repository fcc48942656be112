import { Button } from '@mantine/core';
import { IconLogout } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { Link, NavLink, Outlet, useLocation } from 'react-router';
import { NAVIGATION, type NavigationItem } from '../../shared/api/navigation.ts';
import { getSession, logOut, type Session } from '../../shared/api/session.ts';
import { ApiFailure, call } from '../api/client.ts';
import { useApi } from '../api/query.ts';
import { SessionContext } from '../ui/session.ts';
import { QueryState } from '../ui/states.tsx';
import { toastError } from '../ui/toasts.tsx';
import { LoginScreen, NoPasswordScreen } from './Gate.tsx';

function NavigationLink({ label, path, icon, renderedBy }: NavigationItem): ReactNode {
  return (
    <NavLink to={path} reloadDocument={renderedBy === 'server'}>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d={icon} />
      </svg>
      {label}
    </NavLink>
  );
}

/** On a phone it is a menu, which the browser opens and closes by itself. */
function Navigation(): ReactNode {
  const menu = useRef<HTMLElement>(null);
  const { key } = useLocation();
  // Older browsers have no popovers, and always show the links.
  useEffect(() => void menu.current?.togglePopover?.(false), [key]);
  return (
    <>
      <button className="menu-button" type="button" popoverTarget="menu">
        Menu
      </button>
      <nav ref={menu} id="menu" popover="auto" aria-label="Main">
        {NAVIGATION.map((item) => (
          <NavigationLink key={item.path} {...item} />
        ))}
      </nav>
    </>
  );
}

function LogOutButton(): ReactNode {
  // Reloading drops all that the app has read.
  const leave = (): Promise<void> => call(logOut).then(() => location.reload(), toastError);
  return (
    <div className="shell-foot">
      <Button variant="subtle" color="gray" leftSection={<IconLogout size={18} aria-hidden />} onClick={leave}>
        Log out
      </Button>
    </div>
  );
}

/** The status of the last failure. It is kept during a new try, so that a half-typed password stays on screen. */
function useRefusal({ error, isSuccess }: UseQueryResult<Session>): number | undefined {
  const [status, setStatus] = useState<number>();
  const latest = error instanceof ApiFailure ? error.status : status;
  const current = isSuccess ? undefined : latest;
  if (current !== status) setStatus(current);
  return current;
}

/** The frame of every screen; server/admin/visit/layout.ts draws the same one. */
export function Shell(): ReactNode {
  const session = useApi(getSession);
  const { pathname } = useLocation();
  // Each new screen starts at its top.
  useLayoutEffect(() => void scrollTo(0, 0), [pathname]);
  const refusal = useRefusal(session);
  const isShutOut = refusal === 401 || refusal === 403;
  return (
    <div className="shell">
      <a className="skip-link" href="#content">
        Skip to the content
      </a>
      <header className="shell-bar">
        <Link className="brand" to="/">
          Privet
        </Link>
        <Navigation />
        {session.data?.isRemote && !isShutOut && <LogOutButton />}
      </header>
      <main className="page" id="content" tabIndex={-1}>
        {refusal === 401 && <LoginScreen />}
        {refusal === 403 && <NoPasswordScreen />}
        {/* Only hidden, so that a draft outlasts a login that has ended. */}
        <div hidden={isShutOut}>
          <QueryState query={session}>
            {(value) => (
              <SessionContext value={value}>
                <Outlet />
              </SessionContext>
            )}
          </QueryState>
        </div>
      </main>
    </div>
  );
}
