import type { ReactNode } from 'react';
import { pageContext, pageMessages } from '@/components/shell/page-request';
import { Notice } from '@/components/ui/notice';
import { fill } from '@/lib/browser/vanilla-ui/parts';
import { wayToApp } from '@/lib/core/identity-sources/own-app';
import { userAgentOf } from '@/lib/platform/http/device';
import { withReturn } from '@/lib/platform/http/page-links';
import type { ScannerApp } from '@/lib/platform/settings/scanner-app-schema';
import { appLinkFor } from '@/lib/shared/scanner-app';

interface OwnAppNoticeProps {
  app: ScannerApp;
  /** That of a login's QR code, which stays unspent. */
  path?: string;
  text?: 'accountText' | 'typeText';
  /** Where an operator, who has a password, can sign in instead. */
  forOperators?: string;
}

/** Sends a browser on to the operator's own app. */
export async function OwnAppNotice({
  app,
  path,
  text = 'accountText',
  forOperators,
}: OwnAppNoticeProps): Promise<ReactNode> {
  const { headers, services } = await pageContext();
  const { ownApp, login } = await pageMessages();
  const named = (message: string): string => fill(message, 'app', app.name);
  const { openUrl, otherwise, stores } = wayToApp(app, userAgentOf(headers));
  const link = path && openUrl && appLinkFor(openUrl, services.settings.PUBLIC_URL + path);
  const forCode = link ? 'openText' : otherwise === 'wechatText' ? otherwise : 'scanText';
  return (
    <Notice icon="phone" title={named(ownApp.title)} text={named(ownApp[path ? forCode : text])}>
      <div className="stack">
        {link && (
          <a className="button primary" href={link}>
            {named(login.openApp)}
          </a>
        )}
        {stores.map(({ name, url }) => (
          <a key={name} className="button" href={url} rel="noreferrer">
            {ownApp[name]}
          </a>
        ))}
        {path && !app.only && (
          <a className="quiet" href={withReturn('/signin', path)}>
            {ownApp.inBrowser}
          </a>
        )}
        {forOperators && (
          <a className="quiet" href={forOperators}>
            {ownApp.operator}
          </a>
        )}
      </div>
    </Notice>
  );
}
