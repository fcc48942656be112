/** What one shipped content filter must do. */
interface Samples {
  /** Pairs of input and expected output. */
  readonly changes: readonly (readonly [string, string])[];
  readonly keeps: readonly string[];
}

const BANNER = '//config.privoxy.org/send-banner?type=auto';
const BLANK = '//config.privoxy.org/send-banner?type=blank';
const ASK_BROWSER = 'window.Object(window.navigator.userActivation?.isActive===false?Function.prototype:window.open)';

export const MARKUP_SAMPLES: Record<string, Samples> = {
  'banners-by-size': {
    changes: [
      ['<img src="/a.gif" width="468" height="60">', `<img src="${BANNER}" width="468" height="60">`],
      ["<IMG HEIGHT=250 alt='' WIDTH=300 SRC='../a.png'/>", `<IMG HEIGHT=250 alt='' WIDTH=300 SRC='${BANNER}'/>`],
      ['<img\nwidth=728\nheight=90\nsrc=http://a.test/b?c=1>', `<img\nwidth=728\nheight=90\nsrc=${BANNER}>`],
    ],
    keeps: [
      '<img src="/a.gif" width="4680" height="60">',
      '<img src="/a.gif" width="468" height="250">',
      '<img src="/a.gif" width="468"><img src="/b.gif" height="60">',
      '<img src="/a.jpg" srcset="/b.jpg 2x" width="300" height="250">',
      '<img src="/a.jpg" data-width="300" data-height="250">',
    ],
  },
  'banners-by-path': {
    changes: [
      ['<img alt="" src="/img/sponsors/a.png">', `<img alt="" src="${BANNER}">`],
      ['<img src="ads/a.png">', `<img src="${BANNER}">`],
      ['<link rel=preload as=image href=/ads/a.png>', '<link rel=never-load as=image href=/ads/a.png>'],
      ['<iframe src="https://a.test/ads/1"></iframe>', '<iframe src="about:blank"></iframe>'],
    ],
    keeps: [
      '<img src="/uploads/a.png">',
      '<img src="/a/ad/b.jpg">',
      '<img src="/a.png?from=/ads/">',
      '<a href="/ads/">',
    ],
  },
  'banners-by-link': {
    changes: [
      [
        '<a href="http://ad.doubleclick.net/clk;1">\n<img src="/a.gif"></a>',
        `<a href="http://ad.doubleclick.net/clk;1">\n<img src="${BANNER}"></a>`,
      ],
      ['<a id=x href=/adclick.php?n=1><img src=a.gif></a>', `<a id=x href=/adclick.php?n=1><img src=${BANNER}></a>`],
    ],
    keeps: [
      '<a href="/downloads/"><img src="/a.gif"></a>',
      '<a href="/show?thread_id=1"><img src="/a.gif"></a>',
      '<a href="/adclick.php">Text</a><img src="/a.gif">',
    ],
  },
  webbugs: {
    changes: [
      ['<img src="//t.test/p?u=1" width="1" height="1">', `<img src="${BLANK}" width="1" height="1">`],
      ['<img height=0 width=1px src="t.gif" />', `<img height=0 width=1px src="${BLANK}" />`],
    ],
    keeps: [
      '<img src="/a.gif" width="10" height="1">',
      '<img src="/a.gif" width="1%" height="1">',
      '<img src="data:image/gif;base64,R0lG" width="1" height="1">',
    ],
  },
  'img-reorder': {
    changes: [
      ['<img alt="A b" height="6" width="4" src="/a.gif">', '<img src="/a.gif" alt="A b" width="4" height="6">'],
      ["<img ismap border=0 src=a.gif id='b'>", "<img src=a.gif ismap border=0 id='b'>"],
    ],
    keeps: ['<img src="/a.gif" width="4" height="6">', '<img alt="" data-src="/a.gif">', '<img class=a src="b"/>'],
  },
  'no-ping': {
    changes: [
      ['<a href="/a" ping="/p https://t.test/q" id="b">', '<a href="/a" id="b">'],
      ['<area ping=/p href=/a>', '<area href=/a>'],
    ],
    keeps: ['<a href="/a?ping=1" data-ping="x">', '<article ping="/p">'],
  },
  'html-annoyances': {
    changes: [
      ['<marquee loop=2><BLINK>New</BLINK></marquee>', '<span loop=2><span>New</span></span>'],
      ['<bgsound src="a.mid">', '<wbr src="a.mid">'],
      ['<video autoplay controls>', '<video never_play controls>'],
      ['<meta name=viewport content="user-scalable=no">', '<meta name=viewport content="user-scalable=yes">'],
    ],
    keeps: ['<video autoplay muted loop>', '<blink-eye></blink-eye>', 'if(i<marquee.length)go()'],
  },
  'refresh-tags': {
    changes: [
      ['<meta http-equiv="refresh" content="5">', '<meta http-equiv="never-reload" content="5">'],
      ['<meta content="300; url=/" http-equiv=Refresh>', '<meta content="300; url=/" http-equiv=never-reload>'],
    ],
    keeps: ['<meta http-equiv="refresh" content="0; url=/new">', '<meta name="refresh" content="5">'],
  },
  'tiny-textforms': {
    changes: [['<textarea rows="3" cols=20 wrap="hard">', '<textarea rows="40" cols=80 wrap="soft">']],
    keeps: ['<textarea rows="50" cols="120" wrap="off">', '<frameset rows="3">'],
  },
  'frameset-borders': {
    changes: [
      ['<frameset border=0 framespacing="0" frameborder=no>', '<frameset border=4 framespacing="4" frameborder=1>'],
      ['<frame noresize="noresize" scrolling="no">', '<frame scrolling="auto">'],
      ['<frame src=a noresize>', '<frame src=a>'],
    ],
    keeps: ['<iframe frameborder="0" scrolling="no">', '<table border=0>'],
  },
  demoronizer: {
    changes: [['\x93It\x92s 5\x80 net\x94 \x96 ok\x85', '&ldquo;It&rsquo;s 5&euro; net&rdquo; &ndash; ok&hellip;']],
    keeps: [Buffer.from('“It’s” – Œuvre… 日本語 😒 Ñ').toString('latin1'), 'caf\xe9'],
  },
  'shockwave-flash': {
    changes: [
      [
        '<embed src="a.swf?b=1" type="application/x-shockwave-flash">',
        '<embed src="about:blank" type="application/x-removed">',
      ],
      [
        '<object classid="clsid:D27CDB6E-AE6D-11cf-96B8-444553540000"><param name=movie value="/a.swf"></object>',
        '<object classid="clsid:removed"><param name=movie value="about:blank"></object>',
      ],
    ],
    keeps: ['<embed src="a.pdf" type="application/pdf">', '<a href="a.swf">'],
  },
  'quicktime-kioskmode': {
    changes: [
      ['<embed src="a.mov" kioskmode="true">', '<embed src="a.mov" kioskmode="false">'],
      ['<param value="TRUE" name="KioskMode">', '<param value="false" name="KioskMode">'],
    ],
    keeps: ['<param name="autoplay" value="true">', 'kioskmode=true'],
  },
  'ie-exploits': {
    changes: [
      ['<iframe src="ms-its:mhtml:file://c:/a.mht">', '<iframe src="disarmed:mhtml:file://c:/a.mht">'],
      ['<a href="http://bank.test%01@evil.test/">', '<a href="http://bank.test@evil.test/">'],
    ],
    keeps: ['<a href="mailto:a@b.test">'],
  },
  google: {
    changes: [['<a href="/a" onmousedown="return rwt(this)">', '<a href="/a" never_mousedown="return rwt(this)">']],
    keeps: ['<a href="/a" onmousedown="return menu(this)">'],
  },
  'content-cookies': {
    changes: [['<meta http-equiv=Set-Cookie content=a>', '<meta http-equiv=never-cookie content=a>']],
    keeps: ['<script>document.cookie = "a=1"</script>'],
  },
  'js-annoyances': {
    changes: [['<body onunload="f()">', '<body never_unload="f()">']],
    keeps: ['<script>send(document.referrer)</script>', '<body onbeforeunload="f()" oncopy="f()">'],
  },
  'all-popups': {
    changes: [['<a href=/ target=_blank>', '<a href=/ target=_self>']],
    keeps: ['<a href=/ target=main>'],
  },
  fun: {
    changes: [['<p>Best practices in cloud computing</p>', '<p>local folklore in renting computers</p>']],
    keeps: ['<a href="/best-practices" class="cloudComputing">'],
  },
  'crude-parental': {
    changes: ['<!DOCTYPE html>\n<p>Free warez</p>', '<html><meta name="rating" content="adult">'].map((page) => [
      page,
      '<!doctype html><html><head><title>Page withheld</title></head><body><h1>Page withheld</h1>' +
        '<p>The crude-parental filter of Privet took this for a page for adults.</p></body></html>',
    ]),
    keeps: ['<html><p>Adult education in Essex</p>', 'const page = "<html>warez";'],
  },
};

/** Every input and output here is a whole, valid script. */
export const SCRIPT_SAMPLES: Record<string, Samples> = {
  'ie-exploits': {
    changes: [
      ['new ActiveXObject("WScript.Shell")', 'new ActiveXObject("Disarmed.Object")'],
      ['window.open("readme.eml")', 'window.open("about:blank")'],
    ],
    keeps: ['new ActiveXObject("Microsoft.XMLHTTP")'],
  },
  'js-events': {
    changes: [
      ['a.addEventListener("click",f);a.onkeyup=f', 'a.isPrototypeOf("click",f);a.never_keyup=f'],
      ['write(\'<a onClick="f()" onmouseover=g()>\')', 'write(\'<a never_Click="f()" never_mouseover=g()>\')'],
    ],
    keeps: ['let onclick=f;export{onclick}', 'a.online=1;if(a.onload==f)a.once=1', 'f(a, onload=>1)'],
  },
  'unsolicited-popups': {
    changes: [['a=1\nwindow.open("/ad")', `a=1\n${ASK_BROWSER}("/ad")`]],
    keeps: ['xhr.open("GET");infowindow.open(map)', 'write(\'<a onclick="window.open(u)">\')'],
  },
  'all-popups': {
    changes: [['w=window.open ("/ad")', 'w=window.Function.prototype ("/ad")']],
    keeps: ['xhr.open("GET");infowindow.open(map);this.window.open()'],
  },
};

export const SAMPLES = [...Object.entries(MARKUP_SAMPLES), ...Object.entries(SCRIPT_SAMPLES)];
