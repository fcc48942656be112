// The IMA SDK, for ads in video players. Every request is answered with an ad that is over as soon as it starts.
import { AD_EVENTS, COMPANION_CONSTANTS, CONSTANTS, MANAGER_LOADED, SETTINGS_CONSTANTS } from './ima-constants.ts';
import { Listeners } from './listeners.ts';
import { globalObject, methods } from './support.ts';

const COURSE_OF_AN_AD = [
  AD_EVENTS.LOADED,
  AD_EVENTS.STARTED,
  AD_EVENTS.FIRST_QUARTILE,
  AD_EVENTS.MIDPOINT,
  AD_EVENTS.THIRD_QUARTILE,
  AD_EVENTS.COMPLETE,
  AD_EVENTS.CONTENT_RESUME_REQUESTED,
  AD_EVENTS.ALL_ADS_COMPLETED,
];

const pod = {
  ...methods('getAdPosition getTotalAds', () => 1),
  ...methods('getMaxDuration getPodIndex getTimeOffset', () => 0),
  getIsBumper: () => false,
};

const ad = {
  ...methods(
    `getAdId getAdSystem getAdvertiserName getApiFramework getContentType getCreativeAdId getCreativeId getDealId
     getDescription getMediaUrl getSurveyUrl getTitle getTraffickingParametersString getUniversalAdIdRegistry
     getUniversalAdIdValue`,
    () => '',
  ),
  ...methods(
    `getDuration getHeight getMinSuggestedDuration getVastMediaBitrate getVastMediaHeight getVastMediaWidth getWidth`,
    () => 0,
  ),
  ...methods(
    'getCompanionAds getUiElements getUniversalAdIds getWrapperAdIds getWrapperAdSystems getWrapperCreativeIds',
    () => [],
  ),
  getAdPodInfo: () => pod,
  getSkipTimeOffset: () => -1,
  getTraffickingParameters: () => ({}),
  isLinear: () => true,
  isSkippable: () => false,
};

/** A class whose instances have just these methods. */
function classWith(prototype: object = {}): new () => object {
  const made = class {};
  Object.assign(made.prototype, prototype);
  return made;
}

const ImaSdkSettings = classWith({
  ...methods(`setAutoPlayAdBreaks setCompanionBackfill setCookiesEnabled setDisableCustomPlaybackForIOS10Plus
    setDisableFlashAds setFeatureFlags setLocale setNumRedirects setPlayerType setPlayerVersion setPpid setSessionId
    setStreamCorrelator setVpaidAllowed setVpaidMode`),
  ...methods('getCompanionBackfill getLocale getPlayerType getPlayerVersion getPpid', () => ''),
  ...methods('getDisableCustomPlaybackForIOS10Plus getDisableFlashAds isCookiesEnabled', () => false),
  getFeatureFlags: () => ({}),
  getNumRedirects: () => 0,
});
const settings = new ImaSdkSettings();

function makeManager(): Listeners {
  const manager = new Listeners();
  const playThrough = (): void => {
    for (const type of COURSE_OF_AN_AD) manager.emit(String(type), { type, getAd: () => ad, getAdData: () => ({}) });
  };
  return Object.assign(manager, {
    ...methods(`clicked collapse configureAdsManager destroy discardAdBreak expand focus init pause resize resume
      setVolume skip stop updateAdsRenderingSettings`),
    ...methods('getAdSkippableState isCustomClickTrackingUsed isCustomPlaybackUsed', () => false),
    getCuePoints: () => [],
    getCurrentAd: () => ad,
    getRemainingTime: () => 0,
    getVolume: () => 1,
    start: () => void setTimeout(playThrough),
  });
}

class AdsLoader extends Listeners {
  requestAds(_request: unknown, context: unknown = {}): void {
    const manager = makeManager();
    const event = { type: MANAGER_LOADED, getAdsManager: () => manager, getUserRequestContext: () => context };
    setTimeout(() => this.emit(MANAGER_LOADED, event));
  }
}

export default function googleIma(): void {
  Object.assign(AdsLoader.prototype, methods('contentComplete destroy'), {
    getSettings: () => settings,
    getVersion: () => CONSTANTS.VERSION,
  });
  const google = globalObject('google');
  google.ima = {
    ...CONSTANTS,
    AdDisplayContainer: classWith(methods('initialize destroy')),
    AdsLoader,
    AdsRenderingSettings: classWith(),
    AdsRequest: classWith(methods('setAdWillAutoPlay setAdWillPlayMuted setContinuousPlayback')),
    CompanionAdSelectionSettings: Object.assign(classWith(), COMPANION_CONSTANTS),
    ImaSdkSettings: Object.assign(ImaSdkSettings, SETTINGS_CONSTANTS),
    settings,
    // The part for streams with ads in them is a library of its own.
    dai: Object(google.ima).dai,
  };
}
