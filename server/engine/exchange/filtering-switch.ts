import type { LiveConfig } from '../../config/live-config.ts';

/** Whether the rules apply at all. It follows the `toggle` directive until someone flips it, and when that changes. */
export class FilteringSwitch {
  #isOn: boolean;
  /** By the clock and not a timer, so that a pause also runs out while the machine sleeps. */
  #pausedUntil: number | undefined;

  constructor(config: LiveConfig) {
    this.#isOn = config.snapshot.settings.toggle;
    config.on('change', ({ settings }, previous) => {
      if (settings.toggle !== previous.settings.toggle) this.set(settings.toggle);
    });
  }

  get isOn(): boolean {
    return this.#isOn && this.pauseSecondsLeft === undefined;
  }

  /** Undefined unless filtering is paused. */
  get pauseSecondsLeft(): number | undefined {
    const left = this.#pausedUntil === undefined ? 0 : this.#pausedUntil - Date.now();
    return left > 0 ? Math.ceil(left / 1000) : undefined;
  }

  set(isOn: boolean): void {
    this.#isOn = isOn;
    this.#pausedUntil = undefined;
  }

  /** Off now, and on again after that time. */
  pause(seconds: number): void {
    this.#isOn = true;
    this.#pausedUntil = Date.now() + seconds * 1000;
  }
}
