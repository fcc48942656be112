import { Alert, Button, Card, SimpleGrid, Stack, Text } from '@mantine/core';
import { IconLock, IconRoute } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useMemo, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { type Explanation, explainUrl } from '../../../shared/api/trace.ts';
import { call } from '../../api/client.ts';
import { PageHeading } from '../../ui/PageHeading.tsx';
import { PageRuleList } from '../../ui/PageRuleList.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { EmptyState, QueryState } from '../../ui/states.tsx';
import { Matches, Steps } from './Steps.tsx';
import { type Inquiry, TraceForm } from './TraceForm.tsx';
import { Verdict } from './Verdict.tsx';
import { WaitingFilters } from './WaitingFilters.tsx';
import { Winners } from './Winners.tsx';

function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

function InspectionNote({ host, sentence, uninspected }: Explanation): ReactNode {
  if (!uninspected) return null;
  const { missed } = uninspected;
  return (
    <Alert
      role="note"
      className="wrapping"
      color={missed.length > 0 ? 'yellow' : 'gray'}
      icon={<IconLock />}
      title={`${host} is not inspected`}
    >
      With HTTPS, Privet sees only the host and port. It changes no page, cookie or header here.{' '}
      <Link to="/https">About HTTPS inspection</Link>
      {missed.length > 0 && (
        <Stack gap={2} mt="xs">
          <strong>These rules match the full request, but cannot apply:</strong>
          <Matches matches={missed} />
          {uninspected.sentence !== sentence && <div>With inspection: {uninspected.sentence}</div>}
        </Stack>
      )}
    </Alert>
  );
}

function Result({ trace, asked }: { readonly trace: Explanation; readonly asked?: string }): ReactNode {
  return (
    <>
      {!trace.isFilteringOn && (
        <Alert role="note" color="yellow" title="Filtering is off">
          This is what happens once you <Link to="/">switch it on</Link> again.
        </Alert>
      )}
      {trace.device?.isPaused && (
        <Alert role="note" color="yellow" title={`Filtering is paused for ${trace.device.name}`}>
          This is what happens once you <Link to="/devices">resume it</Link>.
        </Alert>
      )}
      <Verdict {...trace} asked={asked} />
      <InspectionNote {...trace} />
      <WaitingFilters filters={trace.waitingFilters} />
      <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: 'start' }}>
        <Steps steps={trace.steps} />
        <Winners steps={trace.steps} />
      </SimpleGrid>
      {trace.pageRules && (
        <Panel title="Page rules">
          <Text component="div" size="sm">
            <PageRuleList {...trace.pageRules} />
          </Text>
        </Panel>
      )}
    </>
  );
}

export default function TraceScreen(): ReactNode {
  const [search, setSearch] = useSearchParams();
  // Headers can hold cookies, so they stay out of the address and the browser's history.
  const [headers, setHeaders] = useState('');
  const url = search.get('url') ?? '';
  const method = search.get('method') ?? 'GET';
  const tags = search.getAll('tag').join('\n');
  const device = search.get('device') ?? '';
  const asked = device || undefined;
  const inquiry = useMemo(() => ({ url, method, headers, tags, device }), [url, method, headers, tags, device]);
  const trace = useQuery({
    queryKey: [explainUrl.path, inquiry],
    queryFn: () =>
      call(explainUrl, { body: { url, method, headers: linesOf(headers), tags: linesOf(tags), device: asked } }),
    enabled: url !== '',
    gcTime: 0,
  });
  const submit = (next: Inquiry): void => {
    if (JSON.stringify(next) === JSON.stringify(inquiry)) {
      void trace.refetch();
      return;
    }
    setHeaders(next.headers);
    setSearch({
      url: next.url,
      method: next.method === 'GET' ? [] : next.method,
      tag: linesOf(next.tags),
      device: next.device || [],
    });
  };
  return (
    <>
      <PageHeading
        title="Trace a URL"
        description="See what Privet would do with a request, and why. Nothing is fetched."
      >
        <Button component="a" variant="default" href={`/show-url-info?url=${encodeURIComponent(url)}`}>
          Plain version
        </Button>
      </PageHeading>
      <Stack>
        <TraceForm initial={inquiry} onSubmit={submit} />
        {url === '' ? (
          <Card>
            <EmptyState title="Type or paste a URL" icon={<IconRoute />}>
              You get the verdict, every rule that matches, and one click to do the opposite. Without a scheme, the URL
              is taken as http://.
            </EmptyState>
          </Card>
        ) : (
          <QueryState query={trace}>{(explanation) => <Result trace={explanation} asked={asked} />}</QueryState>
        )}
      </Stack>
    </>
  );
}
