import { Button, Group, NativeSelect, SimpleGrid, Textarea, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { getDevices } from '../../../shared/api/devices.ts';
import { useApi } from '../../api/query.ts';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** As typed: headers and tags are one to a line. */
export interface Inquiry {
  readonly url: string;
  readonly method: string;
  readonly headers: string;
  readonly tags: string;
  /** A name or an address; empty for the client that asks. */
  readonly device: string;
}

interface Props {
  readonly initial: Inquiry;
  readonly onSubmit: (inquiry: Inquiry) => void;
}

export function TraceForm({ initial, onSubmit }: Props): ReactNode {
  const [inquiry, setInquiry] = useState(initial);
  const [followed, setFollowed] = useState(initial);
  // The back button and links change the inquiry from outside.
  if (followed !== initial) {
    setFollowed(initial);
    setInquiry(initial);
  }
  const field = (name: keyof Inquiry): { value: string; onChange: (event: { target: { value: string } }) => void } => ({
    value: inquiry[name],
    onChange: ({ target }) => setInquiry({ ...inquiry, [name]: target.value }),
  });
  const names = useApi(getDevices).data?.devices.map(({ name }) => name) ?? [];
  const devices = [...new Set([...names, initial.device])].filter((name) => name !== '');
  const chooseDevice = (device: string): void => {
    const next = { ...inquiry, url: inquiry.url.trim(), device };
    if (next.url === '') setInquiry(next);
    else onSubmit(next);
  };
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit({ ...inquiry, url: inquiry.url.trim() });
      }}
    >
      <Group gap="xs">
        <TextInput
          aria-label="URL"
          placeholder="example.com/page"
          inputMode="url"
          autoCapitalize="off"
          spellCheck={false}
          autoFocus={initial.url === ''}
          required
          size="md"
          flex="99 1 200px"
          leftSection={<IconSearch size={18} aria-hidden />}
          {...field('url')}
        />
        {devices.length > 0 && (
          <NativeSelect
            aria-label="Device"
            size="md"
            flex="1 1 200px"
            data={[
              { value: '', label: 'For this device' },
              ...devices.map((value) => ({ value, label: `For ${value}` })),
            ]}
            value={inquiry.device}
            onChange={(event) => chooseDevice(event.currentTarget.value)}
          />
        )}
        <Button type="submit" size="md">
          Trace
        </Button>
      </Group>
      <details className="more" open={initial.headers !== '' || initial.tags !== '' || initial.method !== 'GET'}>
        <summary>Headers, tags and method</summary>
        <SimpleGrid cols={{ base: 1, sm: 3 }} mt="xs">
          <Textarea
            label="Headers"
            description="One to a line"
            placeholder="Referer: https://news.example/"
            rows={3}
            spellCheck={false}
            {...field('headers')}
          />
          <Textarea
            label="Tags"
            description="One to a line, as a tagger would set them"
            rows={3}
            spellCheck={false}
            {...field('tags')}
          />
          <NativeSelect label="Method" description="Taggers can see it" data={METHODS} {...field('method')} />
        </SimpleGrid>
      </details>
    </form>
  );
}
