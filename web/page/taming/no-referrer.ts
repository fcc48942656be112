/** The page seems to have been reached from its own site. A frame needs the truth, to talk to the page around it. */
export default function hideReferrer(): void {
  const home = `${location.origin}/`;
  if (window !== window.top || document.referrer === '' || document.referrer.startsWith(home)) return;
  const native = Object.getOwnPropertyDescriptor(Document.prototype, 'referrer');
  Object.defineProperty(Document.prototype, 'referrer', { ...native, get: () => home });
}
