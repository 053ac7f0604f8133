import '@/components/styles/access.css';
import { useDeviceLabel, useDeviceName, withApp } from '@/components/ui/use-device-name';
import { useTimeAgo } from '@/components/ui/use-time-ago';
import { keptItems } from '@/lib/shared/access-items';
import type { AccessItem } from '@/lib/shared/api-types';
import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';

const GROUPS = [
  ['devices.title', ['session']],
  ['ways.title', ['password', 'passkey', 'provider']],
  ['email.title', ['email']],
  ['secure.apps', ['app']],
] as const;

export interface Selection {
  items: AccessItem[];
  kept: AccessItem[];
  /** A device that is not kept signed in by password. */
  suspectsPassword: boolean;
  toggle: (item: AccessItem) => void;
}

export function useSelection(items: AccessItem[]): Selection {
  const [chosen, setChosen] = useState<Partial<Record<string, boolean>>>({});
  const kept = keptItems(items, chosen);
  const suspectsPassword = items.some((item) => item.via === 'password' && !kept.includes(item));
  const toggle = (item: AccessItem): void => setChosen({ ...chosen, [item.id]: !kept.includes(item) });
  return { items, kept, suspectsPassword, toggle };
}

function AccessRow({ item, selection }: { item: AccessItem; selection: Selection }): ReactNode {
  const t = useTranslations();
  const [deviceName, inWords, timeAgo] = [useDeviceName(), useDeviceLabel(), useTimeAgo()];
  const { kind, name = '', via, approved_by, device, address, place_name, created_seconds_ago: age } = item;
  const where = device !== undefined && inWords(device, place_name);
  const titles: Partial<Record<AccessItem['kind'], string>> = {
    session: withApp(name, device, where || ''),
    password: t('account.password'),
    passkey: t('secure.passkey', { name }),
  };
  const since = kind === 'session' || kind === 'app' ? 'secure.signedIn' : 'secure.added';
  const notes = [
    item.device_name && t('devices.named', { name: item.device_name }),
    via ? t(`devices.${via}`, { device: deviceName(approved_by ?? '') }) : where,
    [address, age !== undefined && t(since, { when: timeAgo(age) })].filter(Boolean).join(' · '),
    kind === 'password' && t(selection.suspectsPassword ? 'secure.passwordUsed' : 'secure.passwordHint'),
  ];
  return (
    <li>
      <label className="checkbox">
        <input
          type="checkbox"
          checked={selection.kept.includes(item)}
          disabled={item.current}
          onChange={() => selection.toggle(item)}
        />
        <span className="row-text">
          <bdi>{titles[kind] ?? name}</bdi>{' '}
          {(item.current ?? item.in_use) && <span className="badge">{t('devices.current')}</span>}
          {item.is_new && <span className="badge badge-new">{t('secure.isNew')}</span>}
          {notes.map(
            (note, index) =>
              note && (
                <span key={index} className="hint">
                  {note}
                </span>
              ),
          )}
        </span>
      </label>
    </li>
  );
}

/** What lets someone in to an account, each with a box that keeps it. */
export function AccessList({ selection }: { selection: Selection }): ReactNode {
  const t = useTranslations();
  return GROUPS.map(([title, kinds]) => {
    const items = selection.items.filter(({ kind }) => kinds.some((its) => its === kind));
    return (
      items.length > 0 && (
        <fieldset key={title} className="access">
          <legend>{t(title)}</legend>
          <ul className="rows">
            {items.map((item) => (
              <AccessRow key={item.id} item={item} selection={selection} />
            ))}
          </ul>
        </fieldset>
      )
    );
  });
}
