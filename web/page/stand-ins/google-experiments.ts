import { methods, publish } from './support.ts';

/** Content Experiments. Everyone sees the original. */
export default function googleExperiments(): void {
  publish({
    cxApi: {
      ...methods('setAllowHash setChosenVariation setCookiePath setDomainName'),
      ...methods('chooseVariation getChosenVariation', () => 0),
    },
  });
}
