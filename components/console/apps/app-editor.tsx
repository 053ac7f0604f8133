import type { ReactNode } from 'react';
import { Choice, Choices } from '@/components/console/parts';
import type { AppView } from '@/lib/shared/admin-api-types';
import { PRESET_NAMES, PRESETS } from '@/lib/shared/app-presets';
import { fieldError } from '@/lib/shared/faults';
import { APPS_MESSAGES } from '@/lib/shared/i18n/console/apps';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { AdminError, type Tagged } from '../admin-request';
import { EditorForm } from '../editor-form';
import { freeId } from '../free-id';
import { BackButton, ConfirmButton, NewSecret, PageHead, Panel, SourceNote } from '../parts';
import { useEditor } from '../use-editor';
import { useConsoleMessages } from '../use-messages';
import type { Opened } from '../use-open';
import type { AppKind } from './app-draft';
import { bodyOf, draftOf, idFor, isOnlyAKind, LISTS, startOf } from './app-draft';
import { AppFields } from './app-fields';
import { AppStatusPanel } from './app-status';
import { Recipes } from './recipes';

const KINDS = ['gate', 'openid', 'nextjs', 'widget', 'device'] as const;

function KindChoice({ onChoose }: { onChoose: (kind: AppKind) => void }): ReactNode {
  const t = useConsoleMessages(APPS_MESSAGES);
  return (
    <>
      <h2>{t('whichKind')}</h2>
      <Choices>
        {KINDS.map((kind) => (
          <Choice key={kind} title={t(`${kind}Title`)} note={t(`${kind}Note`)} onChoose={() => onChoose(kind)} />
        ))}
      </Choices>
      <h2>{t('presets')}</h2>
      <div className="actions">
        {PRESET_NAMES.filter((name) => name !== 'nextjs').map((name) => (
          <button key={name} type="button" className="button" onClick={() => onChoose(name)}>
            {PRESETS[name].name}
          </button>
        ))}
      </div>
    </>
  );
}

interface AppEditorProps {
  loaded: Tagged<AppView>;
  opened: Opened;
  takenIds: string[];
  /** One that was made on this visit. */
  secret?: string;
  onSaved: (app: AppView) => void;
}

export function AppEditor({ loaded, opened, takenIds, secret, onSaved }: AppEditorProps): ReactNode {
  const [t, shell] = [useConsoleMessages(APPS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const editor = useEditor({
    key: `apps/${opened.id ?? ''}`,
    loaded,
    draftOf,
    lists: LISTS,
    isTrivial: isOnlyAKind,
    idField: 'client_id',
  });
  const { entry: app, draft, change, action } = editor;
  const suggestedId = freeId(idFor(draft.name, draft.kind), takenIds);
  const id = draft.client_id.trim() || suggestedId;
  const path = `apps/${encodeURIComponent(id)}`;
  const save = async (): Promise<void> => {
    // It is a part of the path, so the server could not blame it.
    if (!/^(?!\.+$)[\w.-]+$/.test(id)) {
      throw new AdminError({ errors: [fieldError('client_id', 'not_id', { marks: '. _ -' })] });
    }
    const saved = await editor.write('PUT', path, bodyOf(draft, app));
    if (saved) onSaved(saved);
  };
  const labels = Object.fromEntries(
    Object.keys({ ...draft, brand: '' }).flatMap((name) =>
      name in APPS_MESSAGES.en ? [[name, t(name as 'name')]] : [],
    ),
  );
  const isChoosing = !loaded.entry && !draft.kind;
  const readOnly = app?.source === 'file';
  const remove = app && (
    <ConfirmButton action={action} work={() => editor.write('DELETE', path).then(opened.deleted)}>
      {shell('delete')}
    </ConfirmButton>
  );
  return (
    <>
      <PageHead title={app?.name ?? t('add')} lead={app?.client_id}>
        <BackButton onClick={opened.close} autoFocus={!draft.kind}>
          {t('back')}
        </BackButton>
      </PageHead>
      {isChoosing ? (
        <KindChoice onChoose={(kind) => change(startOf(kind))} />
      ) : (
        <div className="console-split">
          {app && (
            <div className="console-column">
              <AppStatusPanel clientId={app.client_id} etag={loaded.etag} />
              {secret && <NewSecret key={secret} label={t('secret')} hint={t('secretHint')} secret={secret} />}
              <Recipes app={app} secret={secret} />
            </div>
          )}
          <Panel title={t('settings')}>
            {app && <SourceNote {...app} />}
            <EditorForm
              {...{ editor, labels, readOnly }}
              onSave={save}
              justSaved={opened.justSaved}
              buttons={
                remove ??
                (!loaded.entry && (
                  <button type="button" className="quiet" onClick={editor.discard}>
                    {t('otherKind')}
                  </button>
                ))
              }
            >
              <fieldset className="stack" disabled={readOnly}>
                <AppFields app={loaded.entry} {...{ draft, change, suggestedId }} />
              </fieldset>
            </EditorForm>
          </Panel>
        </div>
      )}
    </>
  );
}
