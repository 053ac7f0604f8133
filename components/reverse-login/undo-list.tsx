'use client';

import { type ReactNode, useEffect, useState } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { useDeviceName } from '@/components/ui/use-device-name';
import { Lifetime } from '@/lib/browser/lifetime';
import { asApiError, request } from '@/lib/browser/request';
import { alsoTakenBack } from '@/lib/browser/taken-back';
import type { TakenBack, UndoableLogin } from '@/lib/shared/api-types';

interface UndoListProps {
  logins: UndoableLogin[];
  onUndone?: () => Promise<void>;
  /** Devices that have rows of their own, and what draws those with their buttons. */
  rows?: { ids: string[]; draw: (buttonFor: (id: string) => ReactNode) => ReactNode };
}

/** The logins and pairings that can still be undone, each until its time is up. */
export function UndoList({ logins, onUndone, rows }: UndoListProps): ReactNode {
  const [t, devices] = [useTranslations('scene'), useTranslations('devices')];
  const deviceName = useDeviceName();
  const action = useAction();
  const checked = useReauthentication();
  const [gone, setGone] = useState<string[]>([]);
  const [report, setReport] = useState('');
  useEffect(() => {
    const lifetime = new Lifetime();
    for (const { id, undo_expires_in } of logins) {
      lifetime.after(undo_expires_in * 1000, () => setGone((ids) => [...ids, id]));
    }
    return lifetime.end;
  }, [logins]);

  const undo = async (id: string, device: string): Promise<void> => {
    try {
      const { taken_back } = await checked(() =>
        request<{ taken_back: TakenBack }>('POST', `/api/sessions/${id}/undo`),
      );
      const lead = devices(taken_back.signed_out ? 'undone' : 'wasSignedOut', { device });
      setReport(`${lead} ${alsoTakenBack(taken_back, t)}`.trim());
    } catch (error) {
      if (asApiError(error).code !== 'expired') throw error;
      setReport(t('tooLate'));
    }
    setGone((ids) => [...ids, id]);
    await onUndone?.();
  };

  const buttonFor = (id: string): ReactNode => {
    const login = gone.includes(id) ? undefined : logins.find((one) => one.id === id);
    if (!login) return null;
    const device = deviceName(login.device);
    return (
      <ActionButton key={id} action={action} className="button small wrapping undo" work={() => undo(id, device)}>
        {devices(login.via === 'paired' ? 'undoPairing' : 'undoLogin', { device: `${device} (${login.address})` })}
      </ActionButton>
    );
  };

  return (
    <>
      {rows?.draw(buttonFor)}
      <div className="undo-list">
        {logins.map(({ id }) => !rows?.ids.includes(id) && buttonFor(id))}
        <ErrorText error={action.error} />
        <p aria-live="polite">{report}</p>
      </div>
    </>
  );
}
