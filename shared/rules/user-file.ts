/** Among the actions files in their order, the one for the user's own rules: user.action, or else the last. */
export function findUserFile<File extends { readonly name: string }>(actionsFiles: readonly File[]): File | undefined {
  return actionsFiles.findLast(({ name }) => name === 'user.action') ?? actionsFiles.at(-1);
}
