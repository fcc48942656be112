import { useLocalStorage } from '@mantine/hooks';
import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';

/** `untrusted` and `trusted` browsers both go through Privet. */
export type BrowserState = 'unproxied' | 'untrusted' | 'trusted';

const PATIENCE_MILLISECONDS = 15_000;

function imageLoads(url: string): Promise<boolean> {
  return new Promise((resolve) => {
    const image = new Image();
    image.onload = () => resolve(true);
    image.onerror = () => resolve(false);
    setTimeout(resolve, PATIENCE_MILLISECONDS, false);
    image.src = `${url}?${Date.now()}`;
  });
}

/** Only Privet answers to the name p.p, so the test reaches no other server even where the proxy is not set. */
export async function testBrowser(hasAuthority: boolean): Promise<BrowserState> {
  if (hasAuthority && (await imageLoads('https://p.p/t'))) return 'trusted';
  return (await imageLoads('http://p.p/t')) ? 'untrusted' : 'unproxied';
}

interface Clues {
  readonly fingerprint: string | undefined;
  /** Privet has seen a browser like this one. */
  readonly seemsProxied: boolean;
}

/** Tests by itself only where the browser seems to use Privet, or did so last time. `refetch` tests in any case. */
export function useBrowserCheck({ fingerprint, seemsProxied }: Clues): UseQueryResult<BrowserState> {
  const [wasProxied, setWasProxied] = useLocalStorage({
    key: 'was-proxied',
    getInitialValueInEffect: false,
    defaultValue: false,
  });
  return useQuery({
    queryKey: ['browser', fingerprint, seemsProxied],
    queryFn: async () => {
      const state = await testBrowser(fingerprint !== undefined);
      setWasProxied(state !== 'unproxied');
      return state;
    },
    enabled: seemsProxied || wasProxied,
    placeholderData: keepPreviousData,
  });
}
