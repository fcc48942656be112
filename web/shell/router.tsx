import type { ComponentType, ReactNode } from 'react';
import { createBrowserRouter, type RouteObject, useRouteError } from 'react-router';
import { ErrorState, Loading } from '../ui/states.tsx';
import { Shell } from './Shell.tsx';

function ScreenFailure(): ReactNode {
  return (
    <ErrorState error={useRouteError()} title="This screen could not be shown" onRetry={() => location.reload()} />
  );
}

function screen(path: string, load: () => Promise<{ default: ComponentType }>): RouteObject {
  return {
    path,
    lazy: async () => ({ Component: (await load()).default }),
    ErrorBoundary: ScreenFailure,
    HydrateFallback: Loading,
  };
}

export const router = createBrowserRouter([
  {
    Component: Shell,
    children: [
      screen('/', () => import('../screens/overview/index.tsx')),
      screen('/setup', () => import('../screens/guide/index.tsx')),
      screen('/log', () => import('../screens/log/index.tsx')),
      screen('/find', () => import('../screens/find/index.tsx')),
      screen('/trace', () => import('../screens/trace/index.tsx')),
      screen('/presets', () => import('../screens/presets/index.tsx')),
      screen('/edit-actions-list', () => import('../screens/editor/index.tsx')),
      screen('/lists', () => import('../screens/lists/index.tsx')),
      screen('/https', () => import('../screens/https/index.tsx')),
      screen('/devices', () => import('../screens/devices/index.tsx')),
      screen('/devices/phone', () => import('../screens/devices/phone/index.tsx')),
      screen('/settings', () => import('../screens/settings/index.tsx')),
      screen('/history', () => import('../screens/history/index.tsx')),
    ],
  },
]);
