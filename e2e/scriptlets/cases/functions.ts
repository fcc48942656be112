import type { Case } from '../stage.ts';

export const FUNCTION_CASES: Case[] = [
  {
    rules: ['nowoif, /ads?\\./'],
    probe: `const wanted = open('/story'); wanted.close(); return [open('/ad.html'), wanted !== null]`,
    gives: [null, true],
  },
  {
    rules: ['nowoif, !story, 0.05'],
    probe: `const popup = open('/ad'); const seen = [popup.closed, one('iframe').offsetTop < 0, one('iframe').src.endsWith('/ad')];
      await until(() => !one('iframe'));
      open('/story').close(); return [seen, popup.closed, one('iframe')]`,
    gives: [[false, true, true], false, null],
  },
  {
    rules: ['nowoif, _blank, 10, obj'],
    probe: `const popup = open('/ad', '_blank'); popup.focus(); return [popup.closed, one('object').data.endsWith('/ad')]`,
    gives: [false, true],
    isLax: true,
  },
  {
    rules: ['nowoif, /ad, 0, blank'],
    probe: `const popup = open('/ad'); const address = popup.location.href; await until(() => popup.closed); return address`,
    gives: 'about:blank',
  },
  {
    rules: ['noeval-if, /nag|pop/'],
    probe: `return [tried(() => eval('"nag"')), eval('1 + 1')]`,
    gives: ['nothing', 2],
    isLax: true,
  },
  {
    rules: ['noeval'],
    probe: `return [tried(() => eval('1')), Function('return 2')()]`,
    gives: ['nothing', 2],
    isLax: true,
  },
  { rules: ['noeval-silent'], probe: `return [tried(() => eval('1')), typeof eval]`, gives: ['nothing', 'function'] },
  {
    rules: ['alert-buster'],
    probe: `const message = { toString: () => ran.push('shown') }; alert(message); return [ran, alert.name]`,
    gives: [[], 'alert'],
  },
  {
    rules: ['prevent-canvas, !2d'],
    probe: `return ['bitmaprenderer', '2d'].map((type) => add('canvas').getContext(type) !== null)`,
    gives: [false, true],
  },
  {
    rules: ['prevent-innerHTML, #a, blocker'],
    html: '<p id=a>old</p><p id=b></p>',
    probe: `a.innerHTML = b.innerHTML = 'blocker'; const kept = a.innerHTML; a.innerHTML = 'new'; return [kept, b.innerHTML, a.innerHTML]`,
    gives: ['old', 'blocker', 'new'],
    isLax: true,
  },
  {
    rules: ['call-nothrow, JSON.parse'],
    probe: `return [tried(() => JSON.parse('{')), JSON.parse('1'), tried(() => decodeURI('%'))]`,
    gives: ['nothing', 1, 'URIError'],
  },
  {
    rules: ['nowebrtc'],
    probe: `const peer = new RTCPeerConnection(); return [String(peer), tried(() => peer.createOffer()), typeof peer.addTrack]`,
    gives: ['[object RTCPeerConnection]', 'nothing', 'undefined'],
  },
  {
    rules: ['webrtc-if, good.test'],
    probe: `return ['stun:good.test', 'stun:bad.test'].map((urls) =>
      new RTCPeerConnection({ iceServers: [{ urls }] }).getConfiguration().iceServers.length)`,
    gives: [1, 0],
  },
  {
    rules: [
      `trusted-suppress-native-method, Storage.prototype.setItem, '"/^id/"|"1"'`,
      `trusted-suppress-native-method, btoa, '"a"', abort, spy`,
      'trusted-suppress-native-method, Array.of, |true',
    ],
    probe: `localStorage.setItem('id1', '1'); localStorage.setItem('id2', '2'); localStorage.setItem('other', '1');
      const spy = () => btoa('a');
      return [Object.keys(localStorage).sort(), tried(spy), btoa('a'), tried(() => Array.of(1, true)), Array.of(1, 1)]`,
    gives: [['id2', 'other'], 'ReferenceError', 'YQ==', 'nothing', [1, 1]],
  },
  {
    rules: [
      'trusted-override-element-method, HTMLAnchorElement.prototype.click, a[rel]',
      'trusted-override-element-method, Element.prototype.hasAttribute, #a, false',
    ],
    html: '<a id=a rel=ad></a><a id=b></a>',
    probe: `onclick = ({ target }) => ran.push(target.id); a.click(); b.click();
      return [ran, a.hasAttribute('id'), b.hasAttribute('id')]`,
    gives: [['b'], false, true],
  },
  {
    rules: [
      'trusted-replace-argument, document.querySelector, 0, json:"body", condition, .bait',
      String.raw`trusted-replace-argument, encodeURI, 0, repl:/a\/(\d)/b$1/g`,
      'trusted-replace-argument, Array.of, -1, add:5',
      'trusted-replace-argument, String.prototype.substr, this, , condition, secret',
    ],
    probe: `return [one('.bait').tagName, one('head').tagName, encodeURI('a/1a/2c'), Array.of(1, 2), 'secret'.substr(1), 'open'.substr(1)]`,
    gives: ['BODY', 'HEAD', 'b1b2c', [1, 7], '', 'pen'],
  },
  {
    rules: ['trusted-replace-argument, RegExp.prototype.test, 0, json:"b", condition, a'],
    probe: `return [/b/.test('a'), /b/.test('c')]`,
    gives: [true, false],
  },
  {
    rules: [
      'trusted-replace-outbound-text, decodeURI, /ads/g, none, condition, show',
      'trusted-replace-outbound-text, btoa, true, false, encoding, base64',
    ],
    probe: `return [decodeURI('show ads ads'), decodeURI('ads'), atob(btoa('is true'))]`,
    gives: ['show none none', 'ads', 'is false'],
  },
  {
    rules: ['trusted-prevent-dom-bypass, Node.prototype.appendChild, JSON.parse'],
    probe: `const { contentWindow } = add('iframe'); return [contentWindow.JSON.parse === JSON.parse, contentWindow.fetch === fetch]`,
    gives: [true, false],
  },
];
