import { type ReactNode, useMemo } from 'react';
import { encode } from 'uqr';

/** The blank margin that readers need, in modules. */
const QUIET_ZONE = 4;

/** Black on white in the dark theme too, since not every camera reads an inverted code. */
export function QrCode({ url }: { readonly url: string }): ReactNode {
  const { size, data } = useMemo(() => encode(url, { ecc: 'M', border: QUIET_ZONE }), [url]);
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg className="devices-qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={`QR code for ${url}`}>
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" shapeRendering="crispEdges" />
    </svg>
  );
}
