/** Inline style sheets need this, or the page's policy refuses them. For CodeMirror: `EditorView.cspNonce.of(STYLE_NONCE)`. */
export const STYLE_NONCE: string = document.querySelector<HTMLMetaElement>('meta[property="csp-nonce"]')?.nonce ?? '';
