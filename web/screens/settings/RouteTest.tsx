import { Button, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { type TypedRoute, testRoute } from '../../../shared/api/settings.ts';
import { call, messageOf } from '../../api/client.ts';

interface Props {
  readonly route: TypedRoute;
  /** Of the saved route whose passwords it may use. */
  readonly line: number | undefined;
}

export function RouteTest({ route, line }: Props): ReactNode {
  const [url, setUrl] = useState('');
  const field = useRef<HTMLInputElement>(null);
  const test = useMutation({
    mutationFn: (tried: TypedRoute) => call(testRoute, { body: { route: tried, line, url } }),
  });
  const start = (): void => {
    const servers = field.current?.form?.querySelectorAll<HTMLInputElement>('.settings-hop input') ?? [];
    if (!test.isPending && [...servers].every((input) => input.reportValidity())) test.mutate(route);
  };
  // What a test found says nothing about a route that has been changed since.
  const isCurrent = JSON.stringify(test.variables) === JSON.stringify(route);
  const trial = test.error ? { works: false, message: messageOf(test.error) } : test.data;
  return (
    <div>
      <TextInput
        ref={field}
        label="Site to test with"
        description="Privet asks it for one page. Leave it empty to try only the server."
        placeholder="example.com"
        inputMode="url"
        autoCapitalize="off"
        spellCheck={false}
        value={url}
        onChange={(event) => setUrl(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          start();
        }}
        inputContainer={(input) => (
          <div className="settings-field">
            {input}
            <Button variant="default" onClick={start}>
              Test
            </Button>
          </div>
        )}
      />
      <div role="status">
        {test.isPending && <p className="callout settings-trial">Testing…</p>}
        {trial && isCurrent && (
          <p className={`callout settings-trial ${trial.works ? 'good' : 'error'}`}>{trial.message}</p>
        )}
      </div>
    </div>
  );
}
