export interface NavigationItem {
  readonly label: string;
  readonly path: string;
  /** `app` screens belong to the React app; `server` pages work without JavaScript. */
  readonly renderedBy: 'app' | 'server';
}

/** The one navigation, shown by the app and by the server's pages. */
export const NAVIGATION: readonly NavigationItem[] = [
  { label: 'Rules', path: '/edit-actions-list', renderedBy: 'app' },
  { label: 'Trace a URL', path: '/show-url-info', renderedBy: 'server' },
  { label: 'Status', path: '/show-status', renderedBy: 'server' },
];

/** The paths at which the server sends the React app. */
export const APP_PATHS: readonly string[] = ['/', '/edit-actions-list'];
