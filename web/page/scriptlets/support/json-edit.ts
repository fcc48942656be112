import type { JsonChange, JsonEdit } from '../../../../shared/scriptlets/json-path.ts';
import { type Slot, select, valueAt } from './json-select.ts';
import { copyOf, type ValueEditor } from './json-text.ts';
import { attempt, deleteProperty, isArray, isObject, set } from './natives.ts';
import { replacer } from './replace.ts';

function remove({ owner, key }: Slot): void {
  if (isArray(owner) && typeof key === 'number') owner.splice(key, 1);
  else deleteProperty(owner, key);
}

function alter(slot: Slot, change: JsonChange): void {
  const value = valueAt(slot);
  if ('assign' in change) set(slot.owner, slot.key, copyOf(change.assign));
  else if ('merge' in change) {
    if (isObject(value) && !isArray(value)) Object.assign(value, copyOf(change.merge));
  } else if (typeof value === 'string') set(slot.owner, slot.key, replacer(change)(value));
}

export function jsonEditor({ path, change }: JsonEdit): ValueEditor {
  const edit: ValueEditor = (value) => {
    const root = { owner: { value }, key: 'value' };
    const slots = select(path, root);
    // From the end, so that removing an item does not move those that are still to go.
    for (const slot of slots.reverse()) {
      if (change) alter(slot, change);
      else remove(slot);
    }
    return slots.length > 0 ? (valueAt(root) ?? null) : undefined;
  };
  // An object that is not JSON may be circular.
  return (value) => attempt(() => edit(value));
}
