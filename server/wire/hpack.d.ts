/** The part of hpack.js that is used here; it ships no types. */
declare module 'hpack.js' {
  interface Decompressor {
    write(block: Buffer): void;
    /** Decodes what was written, at once. */
    execute(): void;
    read(): { readonly name: string; readonly value: string } | null;
    on(event: 'error', listener: (error: Error) => void): void;
  }
  const hpack: { decompressor: { create(options: { table: { maxSize: number } }): Decompressor } };
  export default hpack;
}
