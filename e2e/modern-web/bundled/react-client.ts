import { version } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { article, nextPage } from './react-page.ts';

const errors: string[] = [];
const root = hydrateRoot(document, article(), { onRecoverableError: (error) => errors.push(String(error)) });

Object.assign(window, { app: { version, errors, redraw: () => root.render(nextPage()) } });
