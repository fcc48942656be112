import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { type GuideAnswers, getGuideAnswers } from '../../../shared/api/guide.ts';
import { getInspection, type Inspection } from '../../../shared/api/https.ts';
import { getLists, type ListStatus } from '../../../shared/api/lists.ts';
import { getOverview, type Overview } from '../../../shared/api/overview.ts';
import { getPresets, type Presets } from '../../../shared/api/presets.ts';
import { call } from '../../api/client.ts';
import { type BrowserState, useBrowserCheck } from './browser-check.ts';

/** What is in force, as Privet tells it. */
export interface Facts {
  readonly overview: Overview;
  readonly presets: Presets;
  readonly lists: readonly ListStatus[];
  readonly inspection: Inspection;
  readonly answers: GuideAnswers;
}

async function readFacts(): Promise<Facts> {
  const [overview, presets, { lists }, inspection, answers] = await Promise.all([
    call(getOverview),
    call(getPresets),
    call(getLists),
    call(getInspection),
    call(getGuideAnswers),
  ]);
  return { overview, presets, lists, inspection, answers };
}

/** It follows what is done elsewhere, in a terminal or another browser. */
export function useFacts(): UseQueryResult<Facts> {
  return useQuery({ queryKey: ['facts'], queryFn: readFacts, refetchInterval: 2000 });
}

export function useBrowser({ overview, inspection }: Facts): UseQueryResult<BrowserState> {
  return useBrowserCheck({ fingerprint: inspection.authority?.fingerprint, seemsProxied: overview.usesProxy });
}
