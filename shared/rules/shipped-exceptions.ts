// Tells the exceptions that came with Privet from the user's own, by their text, so that it also works on a
// default.action from an earlier version and on one that the user has added to.

import { oncePer } from '../once-per.ts';
import type { Rule, Section } from './actions-compiler.ts';

/** The patterns of each section with `-block` or `-filter` that default.action has ever had. Only ever add to them. */
const SHIPPED_SECTIONS = [
  `.edu .gov .mil .ac.uk .gov.uk .edu.au .gov.au .ac.jp .ecmwf.int .copernicus.eu`,
  `ads.google.com ads.microsoft.com ads.apple.com ads.x.com ads.twitter.com ads.tiktok.com ads.reddit.com
   ads.pinterest.com ads.snapchat.com ads.spotify.com`,
  `.wikipedia.org .wikimedia.org .archive.org .github.com .githubusercontent.com .gitlab.com .codeberg.org
   .npmjs.com .stackoverflow.com`,
  `cdnjs.cloudflare.com cdn.jsdelivr.net unpkg.com code.jquery.com ajax.googleapis.com ajax.aspnetcdn.com
   .bootstrapcdn.com .fontawesome.com .githubassets.com`,
  `.github.com .githubusercontent.com .gitlab.com .codeberg.org .bitbucket.org .sourceforge.net .stackoverflow.com
   .stackexchange.com developer.mozilla.org .w3.org .whatwg.org`,
  `accounts.google.com login.microsoftonline.com login.microsoft.com login.live.com .msauth.net .msftauth.net
   appleid.apple.com account.apple.com idmsa.apple.com login.yahoo.com accounts.firefox.com .auth0.com .okta.com
   .oktacdn.com .onelogin.com .duosecurity.com .login.gov .id.me`,
  `.paypal.com .paypalobjects.com .stripe.com .stripe.network .braintreegateway.com .adyen.com .klarna.com
   .checkout.com .squareup.com .squarecdn.com .worldpay.com .authorize.net .mollie.com .cardinalcommerce.com
   .arcot.com pay.google.com payments.google.com pay.amazon.com shop.app`,
  `www.google.com/recaptcha/ www.gstatic.com/recaptcha/ .recaptcha.net .hcaptcha.com challenges.cloudflare.com
   /cdn-cgi/challenge-platform/ .arkoselabs.com .captcha-delivery.com .friendlycaptcha.com`,
  `.windowsupdate.com .update.microsoft.com .msftconnecttest.com swscan.apple.com swcdn.apple.com captive.apple.com
   dl.google.com connectivitycheck.gstatic.com detectportal.firefox.com addons.mozilla.org deb.debian.org
   security.debian.org .archive.ubuntu.com security.ubuntu.com`,
].map((patterns) => new Set(patterns.split(/\s+/)));

const NO_PATTERNS: ReadonlySet<string> = new Set();

export function isInDefaultFile({ file, source }: Rule): boolean {
  return source === undefined && /(^|[\\/])default\.action$/.test(file);
}

/** A section of the user's may repeat a few shipped patterns, but hardly most of a shipped section. */
const shippedPatternsOf = oncePer((section: Section): ReadonlySet<string> => {
  const shareOf = (patterns: ReadonlySet<string>): number =>
    section.rules.filter(({ text }) => patterns.has(text)).length / patterns.size;
  const [nearest = NO_PATTERNS] = SHIPPED_SECTIONS.toSorted((a, b) => shareOf(b) - shareOf(a));
  return shareOf(nearest) > 1 / 2 ? nearest : NO_PATTERNS;
});

export function isShippedException(rule: Rule): boolean {
  return isInDefaultFile(rule) && shippedPatternsOf(rule.section).has(rule.text);
}
