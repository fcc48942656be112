import { addStyles } from './styles.ts';

/** Blank and `srcdoc` frames never pass the proxy, so their parent gives them its rules as they load. */
function shareWithBlankFrames(css: string): void {
  const styled = new WeakSet<Document>();
  const enter = (element: unknown): void => {
    // An element of a frame is no instance of this window's classes.
    const inner = (element as Partial<HTMLIFrameElement>).contentDocument;
    if (!inner?.defaultView || !inner.URL.startsWith('about:')) return;
    // Again at each load, because document.open() drops the listeners.
    inner.addEventListener('load', onLoad, true);
    for (const frame of inner.querySelectorAll('iframe')) enter(frame);
    if (styled.has(inner)) return;
    styled.add(inner);
    // A sheet can be adopted only by the document of the window that made it.
    const sheet = new inner.defaultView.CSSStyleSheet();
    sheet.replaceSync(css);
    inner.adoptedStyleSheets = [...inner.adoptedStyleSheets, sheet];
  };
  const onLoad = ({ target }: Event): void => {
    try {
      enter(target);
    } catch {
      // A scriptlet's trap may be on a built-in that is used here, and the page must not hear of it.
    }
  };
  document.addEventListener('load', onLoad, true);
}

export default function hide(css: string): void {
  addStyles(css);
  shareWithBlankFrames(css);
}
