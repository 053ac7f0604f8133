'use client';

import { type ReactNode, useState } from 'react';
import type { AppView } from '@/lib/shared/admin-api-types';
import { APPS_MESSAGES } from '@/lib/shared/i18n/console/apps';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { WithEntry } from '../editor-form';
import { Choice, Choices, Loading, PageHead } from '../parts';
import { StoredWarnings } from '../stored-warnings';
import { useAdmin } from '../use-admin';
import { useConsoleMessages } from '../use-messages';
import { useOpen } from '../use-open';
import { AppEditor } from './app-editor';
import { useRecipeName } from './recipes';

export function Apps(): ReactNode {
  const [t, shell] = [useConsoleMessages(APPS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const { data, error, mutate } = useAdmin<{ apps: AppView[] }>('apps');
  const [opened, recipeName] = [useOpen(), useRecipeName()];
  const [secret, setSecret] = useState<string>();
  if (opened.id !== undefined || opened.isNew) {
    const shown = opened.justSaved ? secret : undefined;
    const takenIds = data?.apps.map(({ client_id }) => client_id) ?? [];
    const onSaved = ({ client_id, client_secret, has_secret }: AppView): void => {
      setSecret(has_secret ? (client_secret ?? shown) : undefined);
      opened.saved(client_id);
    };
    return (
      <WithEntry<AppView> key={opened.id} path={opened.pathIn('apps')}>
        {(loaded) => <AppEditor {...{ loaded, opened, takenIds, onSaved }} secret={shown} />}
      </WithEntry>
    );
  }
  const waysOf = ({ recipes }: AppView): string[] => [
    ...new Set(recipes.map(({ kind, origin }) => (origin ? t('gateKind') : recipeName(kind)))),
  ];
  return (
    <>
      <PageHead title={t('title')} lead={t('lead')}>
        <button type="button" className="button primary" disabled={!data} onClick={opened.openNew}>
          {t('add')}
        </button>
      </PageHead>
      {data && <StoredWarnings of="apps" />}
      {!data && <Loading error={error} retry={mutate} />}
      {data?.apps.length === 0 && <p className="muted">{t('none')}</p>}
      <Choices>
        {data?.apps.map((app) => (
          <Choice
            key={app.client_id}
            title={app.name}
            note={[app.client_id, ...waysOf(app)].join(' · ')}
            badge={app.source === 'file' && shell('inFile')}
            onChoose={() => opened.open(app.client_id)}
          />
        ))}
      </Choices>
    </>
  );
}
