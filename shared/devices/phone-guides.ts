/** The steps on one kind of phone. */
export interface PhoneGuide {
  readonly name: string;
  /** As `guessSystem` names them. */
  readonly systems: readonly string[];
  readonly proxy: readonly string[];
  readonly trust: readonly string[];
}

export const PHONE_GUIDES: readonly PhoneGuide[] = [
  {
    name: 'iPhone and iPad',
    systems: ['iPhone', 'iPad'],
    proxy: [
      'In Settings, open Wi-Fi and tap the “i” beside your network.',
      'Under Configure Proxy, choose Manual and enter the server and port.',
    ],
    trust: [
      'Download the certificate in Safari, and allow the download.',
      'In Settings, open Profile Downloaded and install it.',
      'Under General, About, Certificate Trust Settings, switch on full trust for it.',
    ],
  },
  {
    name: 'Android',
    systems: ['Android'],
    proxy: [
      'In Settings, open your Wi-Fi network and edit it.',
      'Under the advanced options, set Proxy to Manual and enter the server and port.',
    ],
    trust: [
      'Search the settings for “CA certificate”, and install privet-ca.crt there.',
      'Chrome then trusts it. Most other apps do not, and need an exemption.',
    ],
  },
];
