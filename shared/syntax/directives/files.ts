import { ParseError } from '../diagnostics.ts';
import { LOG_FORMATS } from '../settings.ts';
import { type Directives, readInteger, readText, text, textList } from './directive.ts';

export const FILE_DIRECTIVES: Directives = {
  confdir: { help: "The folder of the other files. Default: the configuration file's own.", read: text('confdir') },
  actionsfile: {
    help: 'An actions file; may be repeated, and later files win. The ending `.action` may be left out.',
    read: (settings, line) => settings.actionsFiles.push({ value: readText(line), source: line.source }),
    vital: true,
  },
  filterfile: {
    help: 'A filter file; may be repeated.',
    read: (settings, line) => settings.filterFiles.push({ value: readText(line), source: line.source }),
  },
  trustfile: {
    help: 'Allows only the sites in this file (`~site`) and those that its trusted referrers (`+site`) link to.',
    read: (settings, line) => {
      settings.trustFile = { value: readText(line), source: line.source };
    },
    vital: true,
  },
  'trust-info-url': { help: 'A link for the "untrusted" page; may be repeated.', read: textList('trustInfoUrls') },
  'temporary-directory': { help: 'The working folder of external filters.', read: text('temporaryDirectory') },
  logdir: { help: "The folder of the log file. Default: the configuration file's own.", read: text('logdir') },
  logfile: { help: 'The log file. Without it, the log goes to standard error.', read: text('logfile') },
  'log-format': {
    help: '`text`, `json` or `privoxy`; see [the log](operating.md#the-log). Default: `text`, but `privoxy` when run by that name.',
    read: (settings, { value }) => {
      const format = LOG_FORMATS.find((each) => each === value.toLowerCase());
      if (!format) throw new ParseError('log-format takes text, json or privoxy');
      settings.logFormat = format;
    },
    privetOnly: true,
  },
  debug: {
    help: 'What to log besides errors and warnings; may be repeated, and the values add up.',
    read: (settings, line) => {
      settings.debug |= readInteger(line, -1, 2 ** 32);
    },
  },
};
