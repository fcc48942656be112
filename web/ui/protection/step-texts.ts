import type { StepName } from '../../../shared/api/guide.ts';

export interface StepText {
  readonly title: string;
  readonly gives: string;
  readonly costs: string;
}

export const STEP_TEXTS: Readonly<Record<StepName, StepText>> = {
  connect: {
    title: 'Connect this browser',
    gives: 'Privet can then block the ad and tracking hosts that this browser asks for.',
    costs: 'The browser reaches the web only while Privet runs.',
  },
  preset: {
    title: 'Choose a preset',
    gives: 'A preset decides what Privet does about cookies, referrers and banners on every site.',
    costs: 'The stricter it is, the more sites need an exception.',
  },
  lists: {
    title: 'Subscribe to the recommended lists',
    gives: 'Lists that others keep up to date know far more ads and trackers than Privet’s own rules.',
    costs: 'Privet downloads a few megabytes from their servers, now and as they change, and needs more memory.',
  },
  trust: {
    title: 'Trust Privet’s certificate',
    gives: 'The browser will then let Privet look into HTTPS, without a warning on every site.',
    costs: 'Whoever steals the key from Privet’s machine can pose as any site to this browser.',
  },
  inspect: {
    title: 'Turn on HTTPS inspection',
    gives: 'Your preset and lists will then work inside HTTPS pages too, which is most of the web.',
    costs: 'Privet sees everything, passwords included, and apps that refuse its certificate need an exemption.',
  },
};
