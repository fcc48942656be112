import { basename, join } from 'node:path';
import { findOnPath, isProgram } from './programs.ts';

export interface Browser {
  /** Also names its profile's folder. */
  readonly name: string;
  readonly program: string;
}

/** In the order of preference: the commands on Linux, and the places among the applications of macOS and Windows. */
const BROWSERS = {
  chromium: {
    commands: ['chromium', 'chromium-browser'],
    places: ['Chromium.app/Contents/MacOS/Chromium', 'Chromium/Application/chrome.exe'],
  },
  chrome: {
    commands: ['google-chrome', 'google-chrome-stable'],
    places: ['Google Chrome.app/Contents/MacOS/Google Chrome', 'Google/Chrome/Application/chrome.exe'],
  },
  edge: {
    commands: ['microsoft-edge', 'microsoft-edge-stable'],
    places: ['Microsoft Edge.app/Contents/MacOS/Microsoft Edge', 'Microsoft/Edge/Application/msedge.exe'],
  },
  firefox: {
    commands: ['firefox', 'firefox-esr'],
    places: ['Firefox.app/Contents/MacOS/firefox', 'Mozilla Firefox/firefox.exe'],
  },
} as const;

function installedBrowsers(): Browser[] {
  const { env } = process;
  const applicationFolders = ['/Applications', env.ProgramFiles, env['ProgramFiles(x86)'], env.LOCALAPPDATA];
  return Object.entries(BROWSERS).flatMap(([name, { commands, places }]) => {
    const placed = applicationFolders.flatMap((folder) => (folder ? places.map((place) => join(folder, place)) : []));
    const program = commands.map(findOnPath).find(Boolean) ?? placed.find(isProgram);
    return program ? [{ name, program }] : [];
  });
}

/** `wanted` is the name of a known browser, or a program. Without it, the first that is installed. */
export function findBrowser(wanted: string | undefined): Browser {
  const installed = installedBrowsers();
  const known = installed.find(({ name }) => wanted === undefined || name === wanted.toLowerCase());
  if (known) return known;
  if (wanted === undefined) throw new Error('found no Chromium, Chrome, Edge or Firefox; name one with --browser');
  const program = /[\\/]/.test(wanted) ? wanted : findOnPath(wanted);
  if (program && isProgram(program)) return { name: basename(program).toLowerCase(), program };
  throw new Error(`found no browser "${wanted}"; installed: ${installed.map(({ name }) => name).join(', ') || 'none'}`);
}
