// Drawn on the server alone, so that a brand adds nothing to the pages' scripts.

import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Icon } from '@/components/ui/icon';
import { brandOf, iconOf } from '@/lib/platform/brand/brand';
import { accentCss } from '@/lib/shared/accent';
import { type BrandView, legalLinks, logosOf, showsName } from '@/lib/shared/brand';
import type { Messages } from '@/lib/shared/i18n/en';
import { appOfPage } from './page-app';
import { pageContext, pageNonce } from './page-request';

export async function pageBrand(): Promise<BrandView> {
  const context = await pageContext();
  return brandOf(context.services.settings, appOfPage(context));
}

export async function brandMetadata(): Promise<Metadata> {
  const brand = await pageBrand();
  const icon = iconOf(brand);
  return {
    // A word joiner keeps a "%s" in the name from being filled in.
    title: { default: brand.name, template: `%s · ${brand.name.replaceAll('%s', '%\u2060s')}` },
    ...(icon && { icons: { icon } }),
    robots: { index: false },
    formatDetection: { telephone: false, address: false },
  };
}

export async function AccentStyle({ color }: { color: string }): Promise<ReactNode> {
  const nonce = await pageNonce();
  return (
    <style nonce={nonce} suppressHydrationWarning>
      {accentCss(color, 'auto')}
    </style>
  );
}

export function BrandMark(brand: BrandView): ReactNode {
  return (
    <span className="brand">
      {brand.logo ? logosOf(brand).map((logo) => <img key={logo.className} {...logo} />) : <Icon name="logo" />}
      {showsName(brand) && brand.name}
    </span>
  );
}

export function LegalFoot({ brand, words: texts }: { brand: BrandView; words: Messages['brand'] }): ReactNode {
  const links = legalLinks(brand, texts).map(({ href, label }) => (
    <a key={label} href={href} target="_blank" rel="noreferrer">
      {label}
    </a>
  ));
  return links.length > 0 && <footer className="legal">{links}</footer>;
}
