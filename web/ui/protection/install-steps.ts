import type { Guide } from '../GuideTabs.tsx';

interface InstallGuide extends Guide {
  /** Matches the user agents that it is the likely guide for; the first match wins. */
  readonly userAgent: RegExp;
}

export const INSTALL_GUIDES: readonly InstallGuide[] = [
  {
    name: 'Firefox',
    userAgent: /^(?!.*Android).*Firefox/,
    steps: [
      'Open Settings, then Privacy & Security, and choose View Certificates.',
      'Under Authorities, choose Import and pick privet-ca.crt.',
      'Tick “Trust this CA to identify websites”.',
    ],
  },
  {
    name: 'Windows',
    userAgent: /Windows/,
    steps: [
      'Open privet-ca.crt and choose Install Certificate, for the current user.',
      'Place it in the store “Trusted Root Certification Authorities”.',
      'This serves Edge and Chrome. The command does the same.',
    ],
    command: 'certutil -user -addstore Root privet-ca.crt',
  },
  {
    name: 'iPhone and iPad',
    userAgent: /iPhone|iPad/,
    steps: [
      'Open http://config.privoxy.org/ca.crt in Safari, and allow the download.',
      'In Settings, open Profile Downloaded and install it.',
      'Under General, About, Certificate Trust Settings, switch on full trust for it.',
    ],
  },
  {
    name: 'macOS',
    userAgent: /Macintosh/,
    steps: [
      'Open privet-ca.crt; Keychain Access adds it to your login keychain.',
      'Open it there, and under Trust choose Always Trust.',
      'This serves Safari and Chrome.',
    ],
  },
  {
    name: 'Android',
    userAgent: /Android/,
    steps: [
      'Search the settings for “CA certificate”, and install privet-ca.crt there.',
      'Chrome then trusts it. Most other apps do not, and need an exemption.',
    ],
  },
  {
    name: 'Linux',
    userAgent: /./,
    steps: [
      'In Chrome or Chromium, open chrome://certificate-manager and import privet-ca.crt as a trusted certificate.',
      'For curl and other programs on Debian or Ubuntu, run the command.',
    ],
    command: 'sudo cp privet-ca.crt /usr/local/share/ca-certificates/ && sudo update-ca-certificates',
  },
];
