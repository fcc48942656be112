import { QueryClient, QueryClientProvider, useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { getPresets, setPreset } from '../shared/api/presets.ts';
import type { PresetName } from '../shared/rules/presets.ts';
import { call } from './api/client.ts';

function Presets(): ReactNode {
  const { data, refetch } = useQuery({ queryKey: ['presets'], queryFn: () => call(getPresets) });
  const change = useMutation({
    mutationFn: (name: PresetName) => call(setPreset, { body: { name } }),
    onSettled: () => refetch(),
  });
  return (
    <main className="page">
      <h1>Presets</h1>
      {data?.presets.map(({ name }) => (
        <button key={name} type="button" aria-pressed={name === data.inForce} onClick={() => change.mutate(name)}>
          Set to {name}
        </button>
      ))}
      {change.error && <p className="callout error">{change.error.message}</p>}
    </main>
  );
}

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <QueryClientProvider client={new QueryClient()}>
      <Presets />
    </QueryClientProvider>,
  );
}
