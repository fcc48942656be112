const COMMON = `  --config FILE    the main configuration, where it is not Privet's own
  --json           print JSON`;

export const HELP = {
  privet: `Usage: privet [options] [CONFIG]   run the proxy in the foreground
       privet browse [URL]         open a browser that uses the proxy, in a profile of its own
       privet trust                have your browsers trust the proxy's authority
       privet trace URL            tell what the proxy would do with a URL, and why
       privet preset [NAME]        show the presets, or switch to one
       privet check                lint the files and test the expectations in their comments
       privet password             set the admin password

CONFIG is a main configuration file in Privoxy's syntax. Without it, Privet uses its own,
which it creates on the first run. Each command has its own --help.

  --config-test        list every error and warning in the files, and exit
  --pidfile FILE       write the process id to FILE
  --user USER[.GROUP]  started as root: bind the ports, then run as this user
  --no-daemon          accepted; Privet detaches only when it is run as "privoxy"
  --version            print the version
  --help               print this help

Exit status: 0 for success, 1 for a failure, 2 for a wrong command line.`,

  privoxy: `Usage: privoxy [options] [CONFIG]

This is Privet, standing in for Privoxy. It runs the proxy in the background, and returns once
that listens. CONFIG is the main configuration, ./config unless given.

  --config-test        list every error and warning in the files, and exit
  --pidfile FILE       write the process id to FILE
  --user USER[.GROUP]  started as root: bind the ports, then run as this user
  --no-daemon          stay in the foreground, and log to standard error too
  --version            print the version
  --help               print this help

Exit status: 0 for success, 1 for a failure. For the other commands, see privet --help.`,

  trace: `Usage: privet trace [options] URL

Tells what the proxy would do with a request, and which rules say so. It reads the files and
the blocklists that are on disk; it sends and writes nothing, and the proxy need not run.

  --device DEVICE  answer for this device: its name, or any client's address
  --method METHOD  GET unless given
  --header LINE    a request header, such as "Accept: image/*"; may be repeated
  --tag TAG        as if a tagger had set this tag; may be repeated
${COMMON}

Exit status: 0 for any verdict, 1 where the files do not load, 2 for a wrong command line.`,

  preset: `Usage: privet preset [options] [NAME]

Shows the presets and the one in force. With NAME (Cautious, Medium or Advanced) it writes that
preset into the defaults section. A running proxy follows by itself.

${COMMON}

Exit status: 0 for success, 1 where the files do not load or cannot be saved, 2 for a wrong command line.`,

  check: `Usage: privet check [options]

Lists errors, patterns that can never match, duplicates, sections that are wholly overridden,
missing filters and risky expressions, and tests the expectations in the files' comments.

${COMMON}

Exit status: 0 for no error or warning, 1 for any, 2 for a wrong command line.`,

  browse: `Usage: privet browse [options] [URL] [-- BROWSER-OPTION...]

Opens Chromium, Chrome, Edge or Firefox in a profile of its own, which uses Privet and trusts its
authority. Your other profiles stay as they are. Where Privet is not running, it runs for as long
as that browser is open.

  --browser NAME   chromium, chrome, edge, firefox or a program; otherwise the first one found
  --config FILE    the main configuration, where it is not Privet's own

Exit status: 0 once the browser has closed, 1 for a failure, 2 for a wrong command line.`,

  trust: `Usage: privet trust [options]

Puts Privet's authority into your browsers' stores, which HTTPS inspection needs, and says which
it changed. It makes the authority if there is none, needs no root and changes nothing for other
users. Whoever has the authority's key can then pose as any site to these browsers.

  --remove         take the authority out again
  --config FILE    the main configuration, where it is not Privet's own

Exit status: 0 for success, 1 where a store could not be changed, 2 for a wrong command line.`,

  password: `Usage: privet password [--remove]

Sets the admin password, with which clients on other machines may use the admin app.
It asks for it, or reads it from standard input. --remove shuts those clients out again.`,
} as const;
