/** Inline style sheets need this, or the page's policy refuses them. */
export const STYLE_NONCE: string = document.querySelector<HTMLMetaElement>('meta[property="csp-nonce"]')?.nonce ?? '';
