import { type ReactNode, useState } from 'react';
import { useLocale } from 'use-intl';
import type { Tagged } from '@/components/console/admin-request';
import { EditorForm } from '@/components/console/editor-form';
import { Input, textOf } from '@/components/console/fields';
import { BackButton, ConfirmButton, Loading, PageHead, Panel, Snippet, SourceNote } from '@/components/console/parts';
import { useEditor } from '@/components/console/use-editor';
import { useConsoleMessages } from '@/components/console/use-messages';
import type { Opened } from '@/components/console/use-open';
import type { SceneEntry } from '@/lib/runtime/admin-api/scenes';
import { SCENES_MESSAGES } from '@/lib/shared/i18n/console/scenes';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { inLanguage } from '@/lib/shared/in-language';
import { usePreviewKit } from './samples';
import { bodyOf, draftOf } from './scene-draft';
import { LanguageField, LookFields, SignInField, WorkFields } from './scene-fields';
import { ScenePreview } from './scene-preview';
import { ScenePrint } from './scene-print';

function SceneUses({ name, link, sign_in }: SceneEntry): ReactNode {
  const t = useConsoleMessages(SCENES_MESSAGES);
  const { origin } = new URL(link);
  const token = sign_in === false ? '' : 'accessToken={() => token} ';
  return (
    <Panel title={t('use')} lead={t('useLead')}>
      <Snippet label={t('link')}>{link}</Snippet>
      <Snippet label={t('tvLink')}>{`${origin}/tv?scene=${name}${sign_in === false ? '&kiosk=1' : ''}`}</Snippet>
      <Snippet label={t(sign_in === false ? 'publicWidget' : 'widget')}>
        {`<button onclick="Scanpass.widget.showScene('${name}')">${t('widgetButton')}</button>`}
      </Snippet>
      <Snippet label={t('react')}>
        {`import { Scene } from 'scanpass/react';\n\n<Scene name="${name}" baseUrl="${origin}" ${token}/>`}
      </Snippet>
    </Panel>
  );
}

interface SceneEditorProps {
  loaded: Tagged<SceneEntry>;
  opened: Opened;
}

export function SceneEditor({ loaded, opened }: SceneEditorProps): ReactNode {
  const t = useConsoleMessages(SCENES_MESSAGES);
  const shell = useConsoleMessages(SHELL_MESSAGES);
  const ownLanguage = useLocale();
  const editor = useEditor({ key: `scenes/${opened.id ?? ''}`, loaded, draftOf, idField: 'name' });
  const { entry, draft, change, action } = editor;
  const [language, setLanguage] = useState(
    draft.title[ownLanguage] ? ownLanguage : (Object.keys(draft.title)[0] ?? ownLanguage),
  );
  const { kit, ...loading } = usePreviewKit(language);

  const path = `scenes/${draft.name}`;
  const save = (): Promise<void> => editor.write('PUT', path, bodyOf(draft)).then(() => opened.saved(draft.name));
  const remove = (): Promise<void> => editor.write('DELETE', path).then(opened.deleted);
  const labels = {
    ...Object.fromEntries(
      (['text', 'picture', 'callback', 'confirm', 'menu', 'start', 'end'] as const).map((name) => [name, t(name)]),
    ),
    title: t('sceneTitle'),
    sign_in: t('signIn'),
    result_from: t('resultFrom'),
  };

  const readOnly = entry?.source === 'file';
  const scene = {
    name: draft.name,
    title: inLanguage(draft.title, language) ?? t('sceneTitle'),
    text: inLanguage(draft.text, language),
    picture_url: draft.picture,
  };
  return (
    <>
      <PageHead title={entry?.name ?? t('add')}>
        <BackButton onClick={opened.close} autoFocus={entry !== undefined}>
          {t('back')}
        </BackButton>
      </PageHead>
      {entry && <SourceNote {...entry} />}
      <div className="console-split">
        <EditorForm
          {...{ editor, labels, readOnly }}
          onSave={save}
          justSaved={opened.justSaved}
          buttons={
            entry && (
              <ConfirmButton action={action} work={remove}>
                {shell('delete')}
              </ConfirmButton>
            )
          }
        >
          <Panel title={t('signIn')}>
            <fieldset role="radiogroup" aria-label={t('signIn')} disabled={readOnly}>
              <SignInField draft={draft} change={change} autoFocus={!entry} />
            </fieldset>
          </Panel>
          <Panel title={t('looks')}>
            {!entry && (
              <Input
                label={t('name')}
                hint={t('nameHint')}
                required
                maxLength={64}
                pattern="[A-Za-z0-9_\-]+"
                {...textOf(editor, 'name')}
              />
            )}
            <LanguageField draft={draft} languages={kit?.languages ?? []} language={language} onChoose={setLanguage} />
            <fieldset className="stack" disabled={readOnly}>
              <LookFields draft={draft} change={change} language={language} />
            </fieldset>
          </Panel>
          <Panel title={t('works')}>
            <fieldset className="stack" disabled={readOnly}>
              <WorkFields draft={draft} change={change} kit={kit} />
            </fieldset>
          </Panel>
        </EditorForm>
        <div className="console-column stays-in-view">
          {kit ? (
            <ScenePreview scene={scene} kit={kit} isPublic={draft.sign_in === false} />
          ) : (
            <Loading error={loading.error} retry={loading.retry} />
          )}
          {entry?.qr_url && <ScenePrint name={entry.name} url={entry.qr_url} />}
          {entry && <SceneUses {...entry} />}
        </div>
      </div>
    </>
  );
}
