import { ACTION_NAMES, type ActionName } from './catalogue.ts';
import { type ActionChanges, applyChange, withImpliedChanges } from './changes.ts';

const NO_VALUES: readonly string[] = [];
const MAX_REMEMBERED_SETS = 10_000;

/**
 * The actions in force for a request. Immutable. Requests that match the same sections get the same object,
 * so whatever is worked out from one can be kept in a WeakMap.
 */
export class ActionSet {
  readonly #enabled: ReadonlyMap<ActionName, readonly string[]>;
  readonly #successors = new Map<ActionChanges, ActionSet>();
  /** Shared by all sets that come from the same empty one. */
  readonly #memory: { remembered: number };

  private constructor(enabled: ReadonlyMap<ActionName, readonly string[]>, memory: { remembered: number }) {
    this.#enabled = enabled;
    this.#memory = memory;
  }

  static empty(): ActionSet {
    return new ActionSet(new Map(), { remembered: 0 });
  }

  has(name: ActionName): boolean {
    return this.#enabled.has(name);
  }

  value(name: ActionName): string | undefined {
    return this.#enabled.get(name)?.[0];
  }

  values(name: ActionName): readonly string[] {
    return this.#enabled.get(name) ?? NO_VALUES;
  }

  /** The enabled actions in the catalogue's order, as `+name{value}`, one for each value. */
  describe(): string[] {
    return ACTION_NAMES.filter((name) => this.has(name)).flatMap((name) => {
      const values = this.values(name);
      return values.length === 0 ? [`+${name}`] : values.map((value) => `+${name}{${value}}`);
    });
  }

  with(changes: ActionChanges): ActionSet {
    const known = this.#successors.get(changes);
    if (known) return known;
    const successor = new ActionSet(this.#enabledAfter(withImpliedChanges(changes)), this.#memory);
    if (this.#memory.remembered++ < MAX_REMEMBERED_SETS) this.#successors.set(changes, successor);
    return successor;
  }

  /** Makes no implied change, and gives a set with a memo of its own, which cannot crowd out that of the files. */
  withJust(changes: ActionChanges): ActionSet {
    return new ActionSet(this.#enabledAfter(changes), { remembered: 0 });
  }

  #enabledAfter(changes: ActionChanges): Map<ActionName, readonly string[]> {
    const enabled = new Map(this.#enabled);
    for (const [name, change] of changes) {
      const values = applyChange(enabled.get(name), change);
      if (values) enabled.set(name, values);
      else enabled.delete(name);
    }
    return enabled;
  }
}
