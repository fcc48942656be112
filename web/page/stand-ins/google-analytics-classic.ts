import { callBack, fieldOf, itemsOf, methods, publish, serveQueue } from './support.ts';

/** Pages leave the following of a link to the library, which would add its identifiers. */
function follow(url: unknown): void {
  if (typeof url === 'string') location.assign(url);
}

function runCommand(command: unknown): void {
  const [name, first, second] = typeof command === 'function' ? [] : itemsOf(command);
  callBack(command);
  if (/(^|\.)_link$/.test(String(name))) follow(first);
  if (first === 'hitCallback') callBack(second);
}

/** ga.js. */
export default function googleAnalyticsClassic(): void {
  const tracker = {
    ...methods(`_addIgnoredOrganic _addIgnoredRef _addItem _addOrganic _addTrans _clearIgnoredOrganic _clearOrganic
      _deleteCustomVar _getAccount _getName _getVersion _getVisitorCustomVar _initData _linkByPost _set _setAccount
      _setAllowAnchor _setAllowHash _setAllowLinker _setCampaignTrack _setCookiePath _setCustomVar _setDomainName
      _setLocalRemoteServerMode _setSampleRate _setSessionCookieTimeout _setSiteSpeedSampleRate _setVar
      _setVisitorCookieTimeout _trackEvent _trackPageLoadTime _trackPageview _trackSocial _trackTiming _trackTrans`),
    _getLinkerUrl: (url: unknown) => url,
    _link: follow,
  };
  const queue = itemsOf(fieldOf(globalThis, '_gaq'));
  publish({
    _gat: {
      ...methods('_anonymizeIp _forceSSL'),
      ...methods('_createTracker _getTracker _getTrackerByName', () => tracker),
      _getTrackers: () => [tracker],
    },
    _gaq: Object.assign(
      queue,
      methods('_createAsyncTracker _getAsyncTracker', () => tracker),
    ),
  });
  serveQueue(queue, runCommand);
}
