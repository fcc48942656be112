import type { PresetName } from '../../shared/rules/presets.ts';

export const PRESET_CHARACTERS: Readonly<Record<PresetName, string>> = {
  Cautious: 'The lightest touch. Sites work as they are meant to.',
  Medium: 'More privacy and fewer ads. Logins last until the browser closes.',
  Advanced: 'The most protection. Expect to make exceptions for sites where you log in.',
};
