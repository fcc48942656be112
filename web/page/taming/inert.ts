/** Assigning to the property still works, and does nothing. `model` has its real accessor, where `owner` inherits that. */
export function ignoreAssignments(owner: object, name: string, model = owner): void {
  const native = Object.getOwnPropertyDescriptor(model, name);
  if (native) Object.defineProperty(owner, name, { ...native, set: () => undefined });
}
