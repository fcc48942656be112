export default function fixWindow(): void {
  for (const name of ['moveTo', 'moveBy', 'resizeTo', 'resizeBy'] as const) window[name] = () => undefined;
}
