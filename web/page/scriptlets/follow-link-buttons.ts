import { attempt, listen } from './support/natives.ts';

/** A button that names a link goes there, and not to the advertisement that its form would open. */
export default function followLinkButtons(): void {
  const follow = (event: Event): void => {
    const { target } = event;
    const link = target instanceof Element && target.matches('form > button') && target.getAttribute('link')?.trim();
    if (!link || attempt(() => new URL(link, location.href).protocol) === 'javascript:') return;
    event.preventDefault();
    event.stopPropagation();
    location.href = link;
  };
  listen(document, 'click', follow, true);
}
