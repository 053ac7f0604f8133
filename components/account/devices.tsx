import { useRouter } from 'next/navigation';
import { type ReactNode, useRef, useState } from 'react';
import { useTranslations } from 'use-intl';
import { UndoList } from '@/components/reverse-login/undo-list';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { useDeviceName } from '@/components/ui/use-device-name';
import { asApiError, request } from '@/lib/browser/request';
import { SECURE_PAGE, withReturn } from '@/lib/platform/http/page-links';
import type { DeviceView, UndoableLogin } from '@/lib/shared/api-types';
import { reloadAccountData, useDevices } from './account-data';
import { DeviceRow } from './device-row';
import { RenameDevice } from './rename-device';
import { useCredentialChange } from './use-credential-change';

interface DevicesProps {
  mayManage: boolean;
  /** Now, or after a sign-in. A user of the operator's own app has no way to sign in. */
  mayRevoke: boolean;
  children: ReactNode;
}

async function remove(url: string): Promise<void> {
  await request('DELETE', url).catch((thrown: unknown) => {
    // Already gone is what was asked for.
    if (asApiError(thrown).code !== 'not_found') throw thrown;
  });
}

const NONE: UndoableLogin[] = [];

export function Devices({ mayManage, mayRevoke, children }: DevicesProps): ReactNode {
  const t = useTranslations();
  const deviceName = useDeviceName();
  const router = useRouter();
  const action = useAction();
  const { data, error } = useDevices();
  const sessions = [...(data?.sessions ?? [])].sort((a, b) => Number(b.current) - Number(a.current));
  const change = useCredentialChange();
  const [asked, setAsked] = useState<string>();
  const [renaming, setRenaming] = useState<string>();
  const opener = useRef<HTMLElement>(null);
  const nameOf = ({ name, device }: DeviceView): string => name ?? deviceName(device);

  const revoke = async (url: string): Promise<void> => {
    if (!mayManage) return router.push(withReturn('/signin', '/account'));
    await remove(url);
    await reloadAccountData();
  };

  const signOut = async ({ id, passkeys }: DeviceView): Promise<void> =>
    mayManage && passkeys.length > 0 ? setAsked(id) : revoke(`/api/sessions/${id}`);

  // The device first: it is out even if the passkey cannot go, as when it is the last way in.
  const withPasskeys = ({ id, passkeys }: DeviceView): Promise<void> =>
    change(async () => {
      await request('GET', '/api/session/check');
      await remove(`/api/sessions/${id}`);
      for (const passkey of passkeys) await remove(`/api/passkeys/${passkey.id}`);
    });

  const question = (session: DeviceView): ReactNode => (
    <div className="stack">
      <p role="alert">{t('devices.hasPasskey', { name: session.passkeys.map(({ name }) => name).join(', ') })}</p>
      <div className="actions">
        <ActionButton action={action} className="button wrapping" work={() => withPasskeys(session)}>
          {t('devices.endWithPasskey')}
        </ActionButton>
        <ActionButton action={action} className="quiet" work={() => revoke(`/api/sessions/${session.id}`)}>
          {t('devices.endOnly')}
        </ActionButton>
      </div>
    </div>
  );

  const renameLink = (session: DeviceView): ReactNode => (
    <button
      type="button"
      className="quiet inline"
      aria-label={t('devices.renameNamed', { device: nameOf(session) })}
      aria-expanded={renaming === session.id}
      onClick={({ currentTarget }) => {
        opener.current = currentTarget;
        setRenaming(renaming === session.id ? undefined : session.id);
      }}
    >
      {t('devices.rename')}
    </button>
  );

  const endRenaming = (): void => {
    setRenaming(undefined);
    opener.current?.focus();
  };

  const list = (undoButton: (id: string) => ReactNode): ReactNode => (
    <ul className="rows">
      {sessions.map((session) => (
        <DeviceRow
          key={session.id}
          session={session}
          link={(mayManage || session.current) && renameLink(session)}
          below={
            <>
              {renaming === session.id && <RenameDevice session={session} onDone={endRenaming} />}
              {asked === session.id && question(session)}
              {undoButton(session.id)}
            </>
          }
        >
          {mayRevoke && !session.current && (
            <ActionButton
              action={action}
              className="button small"
              aria-label={t('devices.endNamed', { device: nameOf(session) })}
              work={() => signOut(session)}
            >
              {t('devices.end')}
            </ActionButton>
          )}
        </DeviceRow>
      ))}
    </ul>
  );

  return (
    <section className="panel" id="devices" aria-labelledby="devices-title">
      <h2 id="devices-title">{t('devices.title')}</h2>
      {!data && !error && <p className="muted">{t('devices.loading')}</p>}
      <UndoList
        logins={data?.undoable ?? NONE}
        onUndone={reloadAccountData}
        rows={{ ids: sessions.map(({ id }) => id), draw: list }}
      />
      <ErrorText error={action.error ?? error} />
      {children}
      {mayRevoke && (
        <div className="panel-links">
          {sessions.length > 1 && (
            <ActionButton action={action} className="quiet" work={() => revoke('/api/sessions')}>
              {t('devices.endOthers')}
            </ActionButton>
          )}
          <a className="quiet" href={SECURE_PAGE}>
            {t('secure.title')}
          </a>
        </div>
      )}
    </section>
  );
}
