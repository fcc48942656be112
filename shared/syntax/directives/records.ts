import { ParseError } from '../diagnostics.ts';
import { type Directives, integer } from './directive.ts';

export const RECORD_DIRECTIVES: Directives = {
  'request-log': {
    help: 'Which requests are stored on disk: `none`, `blocked` or `all`. Default: `blocked`.',
    read: (settings, { value }) => {
      const choice = (['none', 'blocked', 'all'] as const).find((each) => each === value.toLowerCase());
      if (!choice) throw new ParseError('request-log takes none, blocked or all');
      settings.requestLog = choice;
    },
    privetOnly: true,
  },
  'request-log-retention': {
    help: 'Days that stored requests and counts are kept. Default: 7.',
    read: integer('requestLogRetentionDays', 1, 3650),
    privetOnly: true,
  },
};
