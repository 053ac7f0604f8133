import { WithReauthentication } from '@/components/reauthentication/with-reauthentication';
import { InnerLayout } from '@/components/shell/inner-layout';
import { pageContext, pageSession } from '@/components/shell/page-request';
import { findGroups } from '@/lib/core/groups/groups';
import { findLapse, renewalPath } from '@/lib/core/groups/lapsed-groups';
import { withReturn } from '@/lib/platform/http/page-links';
import { localAddress } from '@/lib/platform/settings/lan-address';
import { SETTING_CONTROLS } from '@/lib/platform/settings/service-settings';
import { can } from '@/lib/shared/permissions';
import { ADMIN_GROUP, EDITOR_GROUP, roleOf } from '@/lib/shared/roles';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { ConsoleFrame, NotAnAdmin } from './console-frame';
import './console.css';

/** The pages inside hold nothing of their own: all that they show comes from the admin API, which asks for itself. */
export async function ConsoleLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const session = await pageSession();
  if (!session || !can(session.via, 'administer')) redirect(withReturn('/signin', '/admin'));
  const context = await pageContext();
  const { db, settings } = context.services;
  const { id, nick } = session.user;
  const role = roleOf(await findGroups(db, settings.config, id));
  const higherRoles = role ? [ADMIN_GROUP] : [ADMIN_GROUP, EDITOR_GROUP];
  const { providerId } = (role !== 'admin' && (await findLapse(context, id, higherRoles))) || {};
  if (providerId !== undefined) redirect(renewalPath(providerId, '/admin'));
  return (
    <InnerLayout>
      {role ? (
        <WithReauthentication userId={id}>
          <ConsoleFrame
            facts={{
              userId: id,
              role,
              publicUrl: settings.PUBLIC_URL,
              localAddress: localAddress(settings.HOST, settings.PORT),
              settings: SETTING_CONTROLS,
            }}
            nextRefreshTime={session.next_refresh_time}
          >
            {children}
          </ConsoleFrame>
        </WithReauthentication>
      ) : (
        <NotAnAdmin nick={nick} />
      )}
    </InnerLayout>
  );
}
