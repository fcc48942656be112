export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

/** A call that Privet's script makes in a page. Rules reach a page only as the arguments of such calls. */
export interface PageCall {
  /** A path below web/page/, without `.ts`. That module's default export is called. */
  readonly module: string;
  readonly args: readonly Json[];
}
