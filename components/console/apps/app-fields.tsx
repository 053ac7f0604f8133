import { type ReactNode, useState } from 'react';
import type { AppView } from '@/lib/shared/admin-api-types';
import { APPS_MESSAGES } from '@/lib/shared/i18n/console/apps';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { BrandFields } from '../brand/brand-fields';
import { Checkbox, type Drafted, Input, textOf, tickOf } from '../fields';
import { GroupsField } from '../groups-field';
import { useConsoleMessages } from '../use-messages';
import { type AppDraft, isPreset, withUrl } from './app-draft';

const EXAMPLES = {
  redirect_uris: 'https://wiki.example/callback',
  gate: 'https://wiki.example',
  origins: 'https://shop.example',
  post_logout_redirect_uris: 'https://wiki.example/',
  networks: '192.168.1.0/24',
};

type List = keyof typeof EXAMPLES;

const PROTOCOL_LISTS = ['redirect_uris', 'gate', 'origins'] as const;
const LIST_OF_KIND: Record<string, List | undefined> = { openid: 'redirect_uris', gate: 'gate', widget: 'origins' };

/** What the app's kind needs, or what it uses already, comes first. The rest is under "Advanced". */
export function AppFields({
  app,
  suggestedId,
  ...drafted
}: Drafted<AppDraft> & { app?: AppView; suggestedId: string }): ReactNode {
  const [t, shell] = [useConsoleMessages(APPS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const { draft, change } = drafted;
  const { kind, brand } = draft;
  // Fixed at first, so that a save moves no field.
  const [asked] = useState(() =>
    PROTOCOL_LISTS.filter((name) => (app ? app[name].length > 0 : name === LIST_OF_KIND[kind ?? ''])),
  );
  const lines = (name: List): ReactNode => (
    <Input
      key={name}
      lines={2}
      label={t(name)}
      hint={t('perLine', { example: EXAMPLES[name] })}
      required={!app && name === LIST_OF_KIND[kind ?? '']}
      spellCheck={false}
      {...textOf(drafted, name)}
    />
  );
  const isGuarded = draft.gate.trim() !== '' || kind === 'gate';
  return (
    <>
      <Input label={t('name')} hint={t('nameHint')} required={!app} autoFocus={!app} {...textOf(drafted, 'name')} />
      {isPreset(kind) && (
        <Input
          type="url"
          label={t('url')}
          hint={t('urlHint')}
          required
          pattern="https?://[^?#*]+"
          value={draft.url}
          onChange={({ target }) => change(withUrl(kind, target.value))}
        />
      )}
      {asked.map(lines)}
      <GroupsField
        label={t('allow')}
        hint={t(isGuarded ? 'gateAllowHint' : 'allowHint')}
        extra={['everyone']}
        {...textOf(drafted, 'allow')}
      />
      {app?.has_secret && app.source !== 'file' && (
        <Checkbox label={t('new_secret')} {...tickOf(drafted, 'new_secret')} />
      )}
      <details>
        <summary>{shell('advanced')}</summary>
        <div className="stack">
          {!app && (
            <Input
              label={t('client_id')}
              hint={t('clientIdHint', { id: suggestedId })}
              placeholder={suggestedId}
              autoCapitalize="none"
              {...textOf(drafted, 'client_id')}
            />
          )}
          {PROTOCOL_LISTS.filter((name) => !asked.includes(name)).map(lines)}
          {lines('post_logout_redirect_uris')}
          <Input label={t('backchannel_logout_uri')} inputMode="url" {...textOf(drafted, 'backchannel_logout_uri')} />
          {lines('networks')}
          <Input label={t('add_scopes')} hint={t('addScopesHint')} {...textOf(drafted, 'add_scopes')} />
          <Input
            type="number"
            label={t('max_devices')}
            hint={t('maxDevicesHint')}
            {...textOf(drafted, 'max_devices')}
          />
          <Input type="number" label={t('idle_days')} hint={t('idleDaysHint')} {...textOf(drafted, 'idle_days')} />
          <div>
            {(['confidential', 'device_grant', 'proximity', 'reverse', 'dpop'] as const).map((name) => (
              <Checkbox key={name} label={t(name)} {...tickOf(drafted, name)} />
            ))}
            <Checkbox
              label={t('brand')}
              checked={brand !== undefined}
              onChange={() => change({ brand: brand ? undefined : { name: draft.name || undefined } })}
            />
          </div>
          {brand && <BrandFields path="brand." value={brand} onChange={(value) => change({ brand: value })} />}
        </div>
      </details>
    </>
  );
}
