import { fileName } from '../text/file-name.ts';
import type { StepName } from './guide.ts';

export interface NavigationItem {
  readonly label: string;
  readonly path: string;
  /** `app` screens belong to the React app; `server` pages work without JavaScript. */
  readonly renderedBy: 'app' | 'server';
  /** A stroked SVG path in a box of 24 by 24. */
  readonly icon: string;
}

function screen(label: string, path: string, icon: string): NavigationItem {
  return { label, path, icon, renderedBy: 'app' };
}

/** The one navigation, shown by the app and by the server's pages. */
export const NAVIGATION: readonly NavigationItem[] = [
  screen('Overview', '/', 'M4 4h6v8H4zM14 4h6v4h-6zM14 12h6v8h-6zM4 16h6v4H4z'),
  screen('Live log', '/log', 'M3 12h4l3-7 4 14 3-7h4'),
  screen('Trace', '/trace', 'M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5 20 20'),
  screen('Presets', '/presets', 'M4 7h16M4 12h16M4 17h16M9 5v4M16 10v4M7 15v4'),
  screen('Rules', '/edit-actions-list', 'M6 3h8l5 5v13H6zM10 12h5M10 16h5'),
  screen('Blocklists', '/lists', 'M12 3l8 3v6c0 4-3 7.5-8 9-5-1.5-8-5-8-9V6zM9 12h6'),
  screen('HTTPS', '/https', 'M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4M12 15v2'),
  screen('Devices', '/devices', 'M11 17H3V5h16v2M7 20h4M15 10h6v10h-6z'),
  screen('History', '/history', 'M4 12a8 8 0 1 0 2.5-5.8L4 8.5M4 4v4.5h4.5M12 8v4l3 2'),
  screen(
    'Settings',
    '/settings',
    'M10 3h4l.6 2.6 1.7 1 2.5-.8 2 3.4-1.9 1.8v2l1.9 1.8-2 3.4-2.5-.8-1.7 1L14 21h-4l-.6-2.6-1.7-1-2.5.8-2-3.4L5.1 13v-2L3.2 9.2l2-3.4 2.5.8 1.7-1zM9.5 12a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0',
  ),
  {
    label: 'Status',
    path: '/show-status',
    renderedBy: 'server',
    icon: 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 11v5M12 8v.01',
  },
];

const GUIDE_PATH = '/setup';
const FIND_PATH = '/find';
export const ADD_PHONE_PATH = '/devices/phone';
/** The page that a phone opens. Every admitted client may. */
export const PHONE_PATH = '/phone';

/** The paths at which the server sends the React app. */
export const APP_PATHS: readonly string[] = [
  ...NAVIGATION.filter(({ renderedBy }) => renderedBy === 'app').map(({ path }) => path),
  GUIDE_PATH,
  FIND_PATH,
  ADD_PHONE_PATH,
];

/** Opens the set-up guide at this step, or else at the next one. */
export function guideUrl(step?: StepName): string {
  return step ? `${GUIDE_PATH}?step=${step}` : GUIDE_PATH;
}

/** Opens the editor at a line of a file, which may be given by its path. */
export function editorUrl(file: string, line?: number): string {
  const name = encodeURIComponent(fileName(file));
  return `/edit-actions-list?f=${name}${line ? `&line=${line}` : ''}`;
}

/** Offers to search for what broke a page, for this client or else the one that opens the link. */
export function findUrl(url?: string, client?: string): string {
  return url ? `${FIND_PATH}?${new URLSearchParams({ url, ...(client && { client }) })}` : FIND_PATH;
}

export function traceUrl(url: string, device?: string): string {
  return `/trace?url=${encodeURIComponent(url)}${device ? `&device=${encodeURIComponent(device)}` : ''}`;
}
