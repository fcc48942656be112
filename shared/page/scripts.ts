/** What a filter's `page-script` line can name. Each is a module of web/page/taming/. */
export const PAGE_SCRIPTS = ['fixed-window', 'no-cookies', 'no-locks', 'no-referrer', 'no-unload'] as const;

export type PageScript = (typeof PAGE_SCRIPTS)[number];
