import { NativeSelect, SimpleGrid, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { diffWordsWithSpace } from 'diff';
import { type ReactNode, useMemo, useState } from 'react';
import { tryFilter } from '../../../../shared/api/editor.ts';
import type { BodyOf } from '../../../../shared/api/endpoint.ts';
import { type Filter, parseFilterFile } from '../../../../shared/syntax/filter-file.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { counted } from '../../../../shared/text/words.ts';
import { call } from '../../../api/client.ts';
import { Panel } from '../../../ui/Panel.tsx';
import { ErrorState, Loading } from '../../../ui/states.tsx';
import { useEditing } from '../editing.ts';

const PAUSE_MILLISECONDS = 300;
const MAX_COMPARED_WORDS = 2000;
const EXAMPLE_JOB = 's@Buy now@Think it over@gi';
const SAMPLE_PAGE = [
  '<html><head><title>A page</title></head>',
  '<body onunload="goodbye()">',
  '<img src="/ads/banner.gif" width="468" height="60" alt="Buy now">',
  '<img src="http://count.example/pixel.gif" width="1" height="1">',
  '<script>window.open("/offer")</script>',
  '</body></html>',
].join('\n');
const SAMPLE_HEADERS = 'Content-Type: text/html\nUser-Agent: Mozilla/5.0\nAccept: image/png';
const CODE_INPUT = { classNames: { input: 'pattern-input' }, spellCheck: false, resize: 'vertical' } as const;

function Marked({ before, after, side }: { before: string; after: string; side: 'before' | 'after' }): ReactNode {
  const parts = useMemo(
    () => diffWordsWithSpace(before, after, { maxEditLength: MAX_COMPARED_WORDS }),
    [before, after],
  );
  const Mark = side === 'before' ? 'del' : 'ins';
  const marked = parts
    ?.filter((part) => (side === 'before' ? !part.added : !part.removed))
    .map(({ added, removed, value }, index) => (added || removed ? <Mark key={index}>{value}</Mark> : value));
  return <pre className="sample">{marked ?? (side === 'before' ? before : after)}</pre>;
}

function Result({ trial }: { readonly trial: BodyOf<typeof tryFilter> }): ReactNode {
  const [body] = useDebouncedValue(trial, PAUSE_MILLISECONDS);
  const { data, error, isFetching } = useQuery({
    queryKey: [tryFilter.path, body],
    queryFn: async () => ({ sample: body.sample, ...(await call(tryFilter, { body })) }),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  if (error) return <ErrorState error={error} title="The filter did not finish" />;
  if (!data) return <Loading />;
  const isOutdated = isFetching || body !== trial;
  const count = data.hits > 0 ? counted(data.hits, 'match', 'matches') : 'No match';
  const hits = (
    <span role="status" className={`badge ${data.hits > 0 && !isOutdated ? 'good' : ''}`}>
      {isOutdated ? 'Running…' : count}
    </span>
  );
  return (
    <>
      {data.problems.map((problem) => (
        <Text key={problem} className="callout warning" size="sm" role="alert">
          {problem}
        </Text>
      ))}
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <Panel title="Before">
          <Marked side="before" before={data.sample} after={data.text} />
        </Panel>
        <Panel title={body.kind.endsWith('tagger') ? 'Tags' : 'After'} aside={hits}>
          <Marked side="after" before={data.sample} after={data.text} />
        </Panel>
      </SimpleGrid>
    </>
  );
}

function jobsOf(filter: Filter | undefined): string {
  if (!filter) return EXAMPLE_JOB;
  const lines = filter.jobs.map(({ job }) => bytesToText(job.source).replaceAll('#', '\\#'));
  const firstForMarkup = filter.jobs.findIndex(({ isForMarkup }) => isForMarkup);
  return (firstForMarkup < 0 ? lines : lines.toSpliced(firstForMarkup, 0, 'markup-only')).join('\n');
}

/** What was typed stays while the user goes to the text view and back. */
const lastSamples = { page: SAMPLE_PAGE, headers: SAMPLE_HEADERS };

export default function Playground({ text }: { readonly text: string }): ReactNode {
  const { path, place, go } = useEditing();
  const filters = useMemo(() => parseFilterFile(path, text).filters, [path, text]);
  const runnable = filters.filter(({ kind }) => kind !== 'external-filter');
  const filter = runnable.findLast(({ line }) => line <= (place.line ?? 0));
  const kind = filter?.kind ?? 'filter';
  const sampleKind = kind.includes('header') ? 'headers' : 'page';
  const [edited, setEdited] = useState<{ filter?: Filter; jobs: string }>();
  const [samples, setSamples] = useState({ ...lastSamples });
  const [url, setUrl] = useState('http://www.example.com/');
  const jobs = edited && edited.filter === filter ? edited.jobs : jobsOf(filter);
  const sample = samples[sampleKind];
  const trial = useMemo(() => ({ kind, jobs, sample, url }), [kind, jobs, sample, url]);
  const setSample = (typed: string): void => {
    lastSamples[sampleKind] = typed;
    setSamples({ ...lastSamples });
  };
  return (
    <Stack>
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <NativeSelect
          label="Filter"
          description={
            filter?.description ? bytesToText(filter.description) : 'Pick one of this file, or write jobs of your own.'
          }
          inputWrapperOrder={['label', 'input', 'description']}
          value={filter?.line ?? 0}
          data={[
            { value: '0', label: 'Jobs of my own' },
            ...runnable.map(({ line, name }) => ({ value: String(line), label: bytesToText(name) })),
          ]}
          onChange={(event) => go({ line: Number(event.currentTarget.value) || undefined })}
        />
        <TextInput
          label="Address of the page"
          description="For jobs that use $url, $host or $path. It is not fetched."
          inputWrapperOrder={['label', 'input', 'description']}
          value={url}
          onChange={(event) => setUrl(event.currentTarget.value)}
        />
        <Textarea
          {...CODE_INPUT}
          label="Jobs"
          description="s@find@replace@options, one a line. Changes here are not saved."
          rows={8}
          value={jobs}
          onChange={(event) => setEdited({ filter, jobs: event.currentTarget.value })}
        />
        <Textarea
          {...CODE_INPUT}
          label="Sample"
          description={sampleKind === 'headers' ? 'Headers, one a line.' : 'Paste the source of a page.'}
          rows={8}
          value={sample}
          onChange={(event) => setSample(event.currentTarget.value)}
        />
      </SimpleGrid>
      <Result trial={trial} />
    </Stack>
  );
}
