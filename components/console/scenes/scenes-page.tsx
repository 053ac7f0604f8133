'use client';

import type { ReactNode } from 'react';
import { useLocale } from 'use-intl';
import { WithEntry } from '@/components/console/editor-form';
import { Choice, Choices, Loading, PageHead } from '@/components/console/parts';
import { StoredWarnings } from '@/components/console/stored-warnings';
import { useAdmin } from '@/components/console/use-admin';
import { useConsoleMessages } from '@/components/console/use-messages';
import { useOpen } from '@/components/console/use-open';
import type { SceneEntry } from '@/lib/runtime/admin-api/scenes';
import { SCENES_MESSAGES } from '@/lib/shared/i18n/console/scenes';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { inLanguage } from '@/lib/shared/in-language';
import { SceneEditor } from './scene-editor';

export function ScenesPage(): ReactNode {
  const t = useConsoleMessages(SCENES_MESSAGES);
  const shell = useConsoleMessages(SHELL_MESSAGES);
  const locale = useLocale();
  const { data, error, mutate } = useAdmin<{ scenes: SceneEntry[] }>('scenes');
  const opened = useOpen();

  if (opened.id !== undefined || opened.isNew) {
    return (
      <WithEntry<SceneEntry> key={opened.id} path={opened.pathIn('scenes')}>
        {(loaded) => <SceneEditor loaded={loaded} opened={opened} />}
      </WithEntry>
    );
  }
  return (
    <>
      <PageHead title={t('title')} lead={t('lead')}>
        <button type="button" className="button primary" disabled={!data} onClick={opened.openNew}>
          {t('add')}
        </button>
      </PageHead>
      {data && <StoredWarnings of="scenes" />}
      {!data && <Loading error={error} retry={mutate} />}
      {data?.scenes.length === 0 && <p className="muted">{t('none')}</p>}
      <Choices>
        {data?.scenes.map((scene) => (
          <Choice
            key={scene.name}
            title={inLanguage(scene.title, locale) ?? scene.name}
            note={`${scene.name} · ${scene.callback}`}
            badge={scene.status === 'open' ? scene.source === 'file' && shell('inFile') : t(scene.status)}
            onChoose={() => opened.open(scene.name)}
          />
        ))}
      </Choices>
    </>
  );
}
