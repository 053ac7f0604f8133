import './design.css';
import { type ReactNode, type RefObject, useEffect, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { accentCss, type Theme } from '@/lib/shared/accent';
import { type Html, html } from '@/lib/shared/html';
import { directionOf } from '@/lib/shared/i18n/languages';

interface PreviewFrameProps {
  label: string;
  /** The window that the page believes it has. It is scaled down to fit. */
  size: { width: number; height: number };
  stylesheets: string[];
  locale: string;
  color?: string;
  theme: Theme;
  /** A plain page's body, or else React's. */
  markup?: Html;
  children?: ReactNode;
}

function useWidth(): [RefObject<HTMLDivElement | null>, number] {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return [box, width];
}

/** The frame inherits this page's policy, which lets no style element in without the nonce. */
const pageNonce = (): string | undefined => document.querySelector<HTMLElement>('script[nonce]')?.nonce;

function draw({ body }: Document, markup: string): void {
  body.innerHTML = markup;
}

/** A real page, with its own stylesheets and no script, as a picture that nobody can press. */
export function PreviewFrame({
  label,
  size,
  stylesheets,
  locale,
  color,
  theme,
  markup,
  children,
}: PreviewFrameProps): ReactNode {
  const [box, width] = useWidth();
  const [page, setPage] = useState<Document | null>(null);
  const drawn = markup?.markup;
  useEffect(() => void (page && drawn !== undefined && draw(page, drawn)), [page, drawn]);

  const links = stylesheets.map((href) => html`<link rel="stylesheet" href="${href}" />`);
  return (
    <div
      ref={box}
      className="preview"
      role="img"
      aria-label={label}
      style={{ maxWidth: size.width, aspectRatio: `${size.width} / ${size.height}` }}
    >
      <iframe
        title={label}
        inert
        aria-hidden
        srcDoc={
          html`<!doctype html>
            <html lang="${locale}" dir="${directionOf(locale)}">
              <head>
                ${links}
              </head>
              <body></body>
            </html>`.markup
        }
        {...size}
        style={{ transform: `scale(${width / size.width})` }}
        onLoad={({ currentTarget }) => setPage(currentTarget.contentDocument)}
      />
      {page && color && createPortal(<style nonce={pageNonce()}>{accentCss(color, theme)}</style>, page.head)}
      {page && children && createPortal(children, page.body)}
    </div>
  );
}
