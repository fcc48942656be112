import { listen } from './support/natives.ts';

export default function noNewTabs(): void {
  const refuse = (event: Event): void => {
    if (!(event.target instanceof Element) || !event.target.closest('a[target]')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  listen(document, 'click', refuse, true);
}
