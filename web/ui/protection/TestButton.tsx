import { Button, Group, Text } from '@mantine/core';
import { type UseQueryResult, useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { BrowserState } from './browser-check.ts';

const ADVICE: Readonly<Record<BrowserState, string>> = {
  unproxied: 'The test did not reach Privet. Check the browser’s proxy settings.',
  untrusted: 'Not trusted. Restart the browser after installing, and check that its proxy is set for HTTPS too.',
  trusted: 'The test passed.',
};

/** Tests at once, and says what to try where that fails. */
export function TestButton({ browser }: { readonly browser: UseQueryResult<BrowserState> }): ReactNode {
  const test = useMutation({ mutationFn: async () => (await browser.refetch()).data });
  return (
    <Group gap="xs">
      {/* It is not disabled meanwhile, which would take the focus from it. */}
      <Button variant="default" onClick={() => test.mutate()}>
        Test this browser
      </Button>
      <Text size="sm" role="status">
        {test.isPending && 'Testing…'}
        {test.data && test.data === browser.data && ADVICE[test.data]}
      </Text>
    </Group>
  );
}
