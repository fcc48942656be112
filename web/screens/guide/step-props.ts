import type { UseQueryResult } from '@tanstack/react-query';
import type { BrowserState } from '../../ui/protection/browser-check.ts';
import type { Facts } from '../../ui/protection/facts.ts';

export interface StepProps {
  readonly facts: Facts;
  readonly browser: UseQueryResult<BrowserState>;
}
