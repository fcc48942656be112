import { callBackSoon, doNothing, globalObject, methods, publish } from './support.ts';

/** Amazon's older library for header bidding. */
export default function amazonAds(): void {
  Object.assign(globalObject('amznads'), {
    ...methods(`appendScriptTag appendTargetingToAdServerUrl appendTargetingToQueryString clearTargetingFromGPTAsync
      doAllTasks doGetAdsAsync doTask getAdForSlot getAds getAdsAsync getDisplayAds getDisplayAdsAsync getVideoAds
      getVideoAdsAsync handleCallBack renderAd saveAds setTargeting setTargetingForGPTAsync setTargetingForGPTSync
      tryGetAdsAsync updateAds`),
    ...methods('getAdsCallback getDisplayAdsCallback getVideoAdsCallback', (_id, done) => callBackSoon(done)),
    ...methods('getKeys getTokens', () => []),
    getTargeting: () => ({}),
    hasAds: () => false,
  });
  publish(methods('amzn_ads aax_write aax_render_ad', doNothing));
}
