import { QRCodeSVG } from 'qrcode.react';
import type { ReactNode } from 'react';

/** Dark on white with a quiet zone of four modules, whatever the theme: scanners need both. */
export function QrCode({ url, label }: { url: string; label: string }): ReactNode {
  return (
    <QRCodeSVG className="qr" value={url} level="M" marginSize={4} bgColor="#fff" fgColor="#000" aria-label={label} />
  );
}
