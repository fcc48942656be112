import { globalObject, methods } from './support.ts';

export default function outbrain(): void {
  globalObject('OBR').extern ??= {
    ...methods(`callClick callLoadMore callRecs callWhatIs cancelRecs closeCard closeModal getCountOfRecs getStat
      refreshSpecificWidget refreshWidget reloadWidget renderSpaWidgets researchWidget`),
    video: methods('getVideoRecs videoClicked'),
  };
}
