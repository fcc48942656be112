import type { Directives } from './directive.ts';

const WINDOWS_CONSOLE = [
  'activity-animation',
  'close-button-minimizes',
  'hide-console',
  'log-buffer-size',
  'log-font-name',
  'log-font-size',
  'log-highlight-messages',
  'log-max-lines',
  'log-messages',
  'show-on-task-bar',
];

/** Privoxy's directives that are accepted with a notice. None of them guards or routes traffic. */
export const UNNEEDED_DIRECTIVES: Directives = {
  templdir: { help: 'Privet has pages of its own and reads no templates.' },
  'single-threaded': { help: 'Privet has no thread per connection.' },
  'split-large-forms': { help: 'The editor sends no long URLs.' },
  'tolerate-pipelining': { help: 'Pipelined requests are always served.' },
  'enable-accept-filter': { help: 'Waiting connections cost Privet no thread.' },
  'receive-buffer-size': { help: 'Privet always reads up to 64 KB at a time.' },
  'suppress-blocklists': { help: 'Privoxy no longer uses it either.' },
  jarfile: { help: 'Privet never stores cookies.' },
  ...Object.fromEntries(WINDOWS_CONSOLE.map((name) => [name, { help: 'Privet has no console window.' }])),
};
