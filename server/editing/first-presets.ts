/** standard.action as it was shipped for as long as shipped-rules.json did not record it. Never edit this text. */
export const FIRST_PRESETS = String.raw`# standard.action: the three presets.
#
# Nothing here applies to a real site: the patterns are only names. When you click
# "Set to Cautious", "Set to Medium" or "Set to Advanced" at
# http://config.privoxy.org/edit-actions-list?f=default, Privet copies the actions of that
# section into the defaults section of default.action.
#
# Ads, and the pop-ups that they open, are blocked by the rest of default.action, whichever
# preset is in force. On https sites only blocking by host works unless you turn on
# https-inspection, because Privet cannot see pages, headers or cookies there.

# Cautious changes no page and no cookie. It removes the two headers that name you or your
# computer, shows a pattern in place of a blocked image, and allows tunnels to web ports only.
{ \
+change-x-forwarded-for{block} \
+hide-from-header{block} \
+limit-connect{80,443} \
+set-image-blocker{pattern} \
}
standard.Cautious

# Medium also takes banners, web bugs and click reports out of pages, stills animated GIFs,
# hides which page you came from, and makes cookies end when the browser closes.
{ \
+change-x-forwarded-for{block} \
+deanimate-gifs{last} \
+filter{banners-by-size} \
+filter{banners-by-path} \
+filter{webbugs} \
+filter{no-ping} \
+hide-from-header{block} \
+hide-referrer{forge} \
+limit-connect{80,443} \
+session-cookies-only \
+set-image-blocker{pattern} \
}
standard.Medium

# Advanced also refuses all cookies, tames scripts and markup, skips redirects that count
# clicks, and stops tracking through ETag and Last-Modified. To log in to a site, list it
# under "shop" or "fragile" in user.action.
{ \
+change-x-forwarded-for{block} \
+crunch-if-none-match \
+crunch-incoming-cookies \
+crunch-outgoing-cookies \
+deanimate-gifs{last} \
+fast-redirects{check-decoded-url} \
+filter{js-annoyances} \
+filter{jumping-windows} \
+filter{html-annoyances} \
+filter{content-cookies} \
+filter{img-reorder} \
+filter{banners-by-size} \
+filter{banners-by-path} \
+filter{banners-by-link} \
+filter{webbugs} \
+filter{no-ping} \
+hide-from-header{block} \
+hide-if-modified-since{-60} \
+hide-referrer{forge} \
+limit-connect{80,443} \
+overwrite-last-modified{randomize} \
+set-image-blocker{pattern} \
}
standard.Advanced
`;
