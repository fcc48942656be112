import { Button, Group, NativeSelect, SimpleGrid, Textarea, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** As typed: headers and tags are one to a line. */
export interface Inquiry {
  readonly url: string;
  readonly method: string;
  readonly headers: string;
  readonly tags: string;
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
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit({ ...inquiry, url: inquiry.url.trim() });
      }}
    >
      <Group gap="xs" wrap="nowrap">
        <TextInput
          aria-label="URL"
          placeholder="example.com/page"
          inputMode="url"
          autoCapitalize="off"
          spellCheck={false}
          autoFocus={initial.url === ''}
          required
          size="md"
          flex={1}
          leftSection={<IconSearch size={18} aria-hidden />}
          {...field('url')}
        />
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
