/** Numbers of 32 bits, highest byte first. */
export function words(...values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, index * 4);
  return bytes;
}

/** Fields written in binary and parted by spaces, filled up with zeros to whole bytes. */
export function bits(fields: string): Buffer {
  const octets = fields.replaceAll(' ', '').match(/.{1,8}/g) ?? [];
  return Buffer.from(octets.map((octet) => Number.parseInt(octet.padEnd(8, '0'), 2)));
}
