import { QRCodeSVG } from 'qrcode.react';
import { Children, type ComponentProps, type ReactElement, type ReactNode, useState } from 'react';
import { svgImage } from '@/lib/shared/svg-image';

type Drawing = ReactElement<ComponentProps<'svg'>>;

// The component's own function, as a hook: it gives the drawing as elements, on the server too.
const { render: useDrawing } = QRCodeSVG as unknown as {
  render: (props: ComponentProps<typeof QRCodeSVG>, ref: null) => Drawing;
};

function dataUrlOf({ props: { viewBox = '', children } }: Drawing): string {
  const paths = (Children.toArray(children) as Drawing[]).map(
    ({ props }) => `<path fill="${props.fill}" d="${props.d}"/>`,
  );
  return svgImage(viewBox, paths.join(''));
}

/** An image that came with the HTML may have failed before React listened. */
function loadAgain(image: HTMLImageElement | null): void {
  if (image?.complete && image.naturalWidth === 0) image.setAttribute('src', image.src);
}

/**
 * Dark on white with a quiet zone of four modules, whatever the theme: scanners need both. It is an image, because
 * extensions that darken pages recolour an inline SVG.
 */
export function QrCode({ url, label }: { url: string; label: string }): ReactNode {
  const drawing = useDrawing(
    { className: 'qr', value: url, level: 'M', marginSize: 4, bgColor: '#fff', fgColor: '#000', 'aria-label': label },
    null,
  );
  // The policy of a site that uses our components may forbid `data:` images.
  const [refused, setRefused] = useState(false);
  if (refused) return drawing;
  return (
    <img
      className="qr"
      src={dataUrlOf(drawing)}
      alt={label}
      width={248}
      height={248}
      ref={loadAgain}
      onError={() => setRefused(true)}
    />
  );
}
