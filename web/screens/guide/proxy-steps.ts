import type { Session } from '../../../shared/api/session.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import type { Guide } from '../../ui/GuideTabs.tsx';

export function guidesFor(proxy: Session['proxy'], isRemote: boolean): Guide[] {
  const server = `http://${formatEndpoint(proxy)}`;
  const values = `${proxy.host} and port ${proxy.port}`;
  const guide = (name: string, ...steps: string[]): Guide => ({ name, steps });
  return [
    guide(
      'Firefox',
      'Open Settings, search for "proxy" and open the connection settings.',
      `Choose "Manual proxy configuration", and enter ${values} as the HTTP proxy.`,
      'Tick "Also use this proxy for HTTPS".',
    ),
    {
      ...guide(
        'Chrome and Edge',
        "They use the system's proxy: follow the steps for your system.",
        'To set it for the browser alone, quit it and start it with this option:',
      ),
      command: `--proxy-server=${server}`,
    },
    guide(
      'Windows',
      'Open Settings, then "Network & internet", then Proxy.',
      `Under "Manual proxy setup", turn on "Use a proxy server" and enter ${values}.`,
    ),
    guide(
      'macOS and Safari',
      'Open System Settings, then Network, your connection, Details and Proxies.',
      `Turn on "Web proxy (HTTP)" and "Secure web proxy (HTTPS)", each with ${values}.`,
    ),
    {
      ...guide(
        'Linux',
        'In GNOME or KDE, open Settings, then Network, then Proxy.',
        `Choose Manual, and enter ${values} for HTTP and HTTPS. For programs in a terminal:`,
      ),
      command: `export http_proxy=${server} https_proxy=${server}`,
    },
    guide(
      'Phone',
      ...(isRemote ? [] : ['Here in Privet, open Settings and let other devices use Privet. It shows the address.']),
      'On the phone, open the settings of your Wi-Fi network and set its proxy to Manual.',
      isRemote ? `Enter ${values}.` : `Enter that address and port ${proxy.port}.`,
    ),
  ];
}

/** The guide to show first. */
export function likelyGuide(userAgent: string): string {
  if (/Android|iPhone|iPad/.test(userAgent)) return 'Phone';
  if (userAgent.includes('Firefox')) return 'Firefox';
  if (userAgent.includes('Windows')) return 'Windows';
  return userAgent.includes('Mac') ? 'macOS and Safari' : 'Linux';
}
