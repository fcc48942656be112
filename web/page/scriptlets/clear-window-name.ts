export default function clearWindowName(): void {
  if (window === window.top) window.name = '';
}
