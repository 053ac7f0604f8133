import { encode } from 'uqr';
import { svgImage } from '@/lib/shared/svg-image';

const QUIET_ZONE_MODULES = 4;

/** An SVG data URL, dark on white, for screens that cannot draw a QR code themselves. */
function qrImage(url: string): string {
  const { data, size } = encode(url, { ecc: 'M', border: QUIET_ZONE_MODULES });
  // One stroke for each run of dark modules.
  const strokes = data.flatMap((row, y) =>
    [...row.map(Number).join('').matchAll(/1+/g)].map((run) => `M${run.index} ${y + 0.5}h${run[0].length}`),
  );
  const shapes = `<path fill="#fff" d="M0 0h${size}v${size}H0z"/><path stroke="#000" d="${strokes.join('')}"/>`;
  return svgImage(`0 0 ${size} ${size}`, shapes);
}

export function withQrImage<Created extends { qr_url: string }>(code: Created, wanted?: boolean | null): Created {
  return wanted ? { ...code, qr_image: qrImage(code.qr_url) } : code;
}
