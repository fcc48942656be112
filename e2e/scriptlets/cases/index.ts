import type { Case } from '../stage.ts';
import { BROWSING_CASES } from './browsing.ts';
import { ELEMENT_CASES } from './elements.ts';
import { FUNCTION_CASES } from './functions.ts';
import { HOSTILE_PAGE_CASES } from './hostile-pages.ts';
import { JSON_CASES } from './json.ts';
import { LIBRARY_CASES } from './libraries.ts';
import { PROPERTY_CASES } from './properties.ts';
import { REQUEST_CASES } from './requests.ts';
import { STORAGE_CASES } from './storage.ts';
import { TIMER_CASES } from './timers.ts';

export const CASES: Case[] = [
  ...PROPERTY_CASES,
  ...TIMER_CASES,
  ...FUNCTION_CASES,
  ...LIBRARY_CASES,
  ...REQUEST_CASES,
  ...JSON_CASES,
  ...ELEMENT_CASES,
  ...BROWSING_CASES,
  ...STORAGE_CASES,
  ...HOSTILE_PAGE_CASES,
];
