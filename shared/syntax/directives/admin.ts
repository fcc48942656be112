import { type Directives, flag, text, textList } from './directive.ts';

export const ADMIN_DIRECTIVES: Directives = {
  hostname: { help: 'A name under which the admin pages may be opened directly.', read: text('hostname') },
  'admin-address': { help: 'An email address, shown on block and error pages.', read: text('adminAddress') },
  'proxy-info-url': { help: 'A link to local help, shown on block and error pages.', read: text('proxyInfoUrl') },
  'user-manual': { help: 'A folder or URL that `/user-manual/` serves or leads to.', read: text('userManual') },
  'enable-edit-actions': {
    help: 'Lets the admin app change rules and subscriptions. Default: 0.',
    read: flag('enableEditActions'),
  },
  'enable-edit-settings': {
    help: 'Lets the admin app change the [settings](settings.md) in this file, and the admin password. Default: 0.',
    read: flag('enableEditSettings'),
    privetOnly: true,
  },
  'enable-remote-toggle': {
    help: 'Lets the admin pages switch filtering on and off. Default: 0.',
    read: flag('enableRemoteToggle'),
  },
  'enable-remote-http-toggle': {
    help: 'Lets a request turn off its filters with the header `X-Filter: No`. Default: 0.',
    read: flag('enableRemoteHttpToggle'),
  },
  'trusted-cgi-referer': {
    help: 'Pages whose URL starts with this may link to `toggle` and `toggle-client-tag`; may be repeated.',
    read: textList('trustedCgiReferers'),
  },
  'cors-allowed-origin': {
    help: "An origin whose scripts may read Privoxy's pages, though never the API.",
    read: text('corsAllowedOrigin'),
  },
  'allow-cgi-request-crunching': {
    help: 'Lets block and redirect rules apply to the admin pages. Default: 0.',
    read: flag('allowCgiRequestCrunching'),
  },
};
