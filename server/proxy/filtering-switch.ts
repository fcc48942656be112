import type { LiveConfig } from '../config/live-config.ts';

/** Whether the rules apply at all. It follows the `toggle` directive until someone flips it, and when that changes. */
export class FilteringSwitch {
  #isOn: boolean;

  constructor(config: LiveConfig) {
    this.#isOn = config.snapshot.settings.toggle;
    config.on('change', ({ settings }, previous) => {
      if (settings.toggle !== previous.settings.toggle) this.set(settings.toggle);
    });
  }

  get isOn(): boolean {
    return this.#isOn;
  }

  set(isOn: boolean): void {
    this.#isOn = isOn;
  }
}
