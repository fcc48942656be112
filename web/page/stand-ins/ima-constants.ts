// The names and values of the IMA SDK's published interface.

function camelCase(name: string): string {
  return name.toLowerCase().replace(/_(.)/g, (_all, letter: string) => letter.toUpperCase());
}

/** Most values are their name in another case. */
function enumOf(names: string, others: Record<string, string> = {}, toValue = camelCase): Record<string, string> {
  return { ...Object.fromEntries(names.split(/\s+/).map((name) => [name, toValue(name)])), ...others };
}

function pascalCase(name: string): string {
  return name.charAt(0) + camelCase(name).slice(1);
}

export const AD_EVENTS = enumOf(
  `AD_BREAK_READY AD_BUFFERING AD_CAN_PLAY AD_METADATA AD_PROGRESS ALL_ADS_COMPLETED CLICK COMPLETE
   CONTENT_PAUSE_REQUESTED CONTENT_RESUME_REQUESTED DURATION_CHANGE FIRST_QUARTILE IMPRESSION INTERACTION LINEAR_CHANGED
   LOADED LOG MIDPOINT SKIPPABLE_STATE_CHANGED THIRD_QUARTILE USER_CLOSE VIDEO_CLICKED VIDEO_ICON_CLICKED`,
  {
    PAUSED: 'pause',
    RESUMED: 'resume',
    SKIPPED: 'skip',
    STARTED: 'start',
    VOLUME_CHANGED: 'volumeChange',
    VOLUME_MUTED: 'mute',
  },
);

export const MANAGER_LOADED = 'adsManagerLoaded';

export const CONSTANTS = {
  AdEvent: { Type: AD_EVENTS },
  AdErrorEvent: { Type: enumOf('AD_ERROR') },
  AdsManagerLoadedEvent: { Type: enumOf('ADS_MANAGER_LOADED') },
  CustomContentLoadedEvent: { Type: enumOf('CUSTOM_CONTENT_LOADED') },
  AdError: { Type: { AD_LOAD: 'adLoadError', AD_PLAY: 'adPlayError' }, ErrorCode: { VAST_EMPTY_RESPONSE: 1009 } },
  OmidAccessMode: enumOf('DOMAIN FULL LIMITED'),
  OmidVerificationVendor: { OTHER: 1, GOOGLE: 9 },
  UiElements: enumOf('AD_ATTRIBUTION COUNTDOWN'),
  ViewMode: enumOf('FULLSCREEN NORMAL'),
  VERSION: '3.0.0',
};

export const SETTINGS_CONSTANTS = {
  VpaidMode: { DISABLED: 0, ENABLED: 1, INSECURE: 2 },
  CompanionBackfillMode: { ALWAYS: 'always', ON_MASTER_AD: 'on_master_ad' },
};

export const COMPANION_CONSTANTS = {
  CreativeType: enumOf('ALL FLASH IMAGE', {}, pascalCase),
  ResourceType: enumOf('ALL HTML STATIC', { IFRAME: 'IFrame' }, pascalCase),
  SizeCriteria: enumOf('SELECT_EXACT_MATCH SELECT_FLUID SELECT_NEAR_MATCH', { IGNORE: 'IgnoreSize' }, pascalCase),
};
