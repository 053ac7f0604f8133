import { type ReactNode, useEffect, useRef, useState } from 'react';
import { ActionButton, Form } from '@/components/ui/form';
import type { Action } from '@/components/ui/use-action';
import { useHydrated } from '@/components/ui/use-hydrated';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import type { Tagged } from './admin-request';
import { FormErrorContext } from './fields';
import { ErrorAlert, Loading } from './parts';
import { useEntry } from './use-admin';
import type { Editor } from './use-editor';
import { useConsoleMessages } from './use-messages';

/** Loads an entry for its editor. With no `path`, the entry is new. */
export function WithEntry<Entry>({
  path,
  children,
}: {
  path: string | null;
  children: (loaded: Tagged<Entry>) => ReactNode;
}): ReactNode {
  const { data, error, mutate } = useEntry<Entry>(path);
  // The server cannot know the draft.
  const isHydrated = useHydrated();
  const loaded = path === null ? {} : data;
  return loaded && isHydrated ? children(loaded) : <Loading error={error} retry={mutate} />;
}

interface CheckedFormProps {
  action: Action;
  onSubmit: Parameters<typeof Form>[0]['onSubmit'];
  /** Below the fields, and below a refusal that none of them shows. */
  foot: ReactNode;
  children: ReactNode;
}

/** A refusal stands at the field that it blames, which takes the focus. */
export function CheckedForm({ action, onSubmit, foot, children }: CheckedFormProps): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  const { error } = action;
  const end = useRef<HTMLDivElement>(null);
  const [atField, setAtField] = useState<unknown>();
  useEffect(() => {
    const blamed = error && end.current?.closest('form')?.querySelector<HTMLElement>('[aria-invalid=true]');
    if (!blamed) return;
    blamed.closest('details')?.setAttribute('open', '');
    blamed.focus();
    setAtField(error);
  }, [error]);
  return (
    <Form action={action} onSubmit={onSubmit}>
      <FormErrorContext value={error}>{children}</FormErrorContext>
      <div className="stack" ref={end}>
        {error && error === atField ? <p className="error">{t('seeField')}</p> : <ErrorAlert error={error} />}
        {foot}
      </div>
    </Form>
  );
}

type Labels = Record<string, string | undefined>;

function ChangedElsewhere({
  elsewhere,
  labels,
}: {
  elsewhere: NonNullable<Editor<unknown, object>['elsewhere']>;
  labels: Labels;
}): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  const inWords = (value: unknown): string => {
    if (typeof value === 'boolean') return t(value ? 'on' : 'off');
    if (typeof value === 'object' && value !== null) return Object.values(value).map(inWords).join(', ') || t('empty');
    if (typeof value !== 'string' || value === '') return t('empty');
    return value.startsWith('data:') ? t('aPicture') : t('quoted', { text: value });
  };
  return (
    <div className="callout changed-elsewhere" role="alert">
      <p>{t(elsewhere === 'deleted' ? 'deletedElsewhere' : 'changedElsewhere')}</p>
      {elsewhere !== 'deleted' && (
        <ul>
          {elsewhere.map(({ field, before, now, clashes }) => (
            <li key={field}>
              {t('changedField', { label: labels[field] ?? field, before: inWords(before), now: inWords(now) })}
              {clashes && <strong> {t('clash')}</strong>}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

interface EditorFormProps<Entry, Draft> {
  editor: Editor<Entry, Draft>;
  /** By the draft's fields. */
  labels: Labels;
  onSave: () => Promise<unknown>;
  readOnly?: boolean;
  /** It was saved just before this form was drawn. */
  justSaved?: boolean;
  /** Beside Save. */
  buttons?: ReactNode;
  children: ReactNode;
}

export function EditorForm<Entry, Draft>({
  editor,
  labels,
  onSave,
  readOnly,
  justSaved,
  buttons,
  children,
}: EditorFormProps<Entry, Draft>): ReactNode {
  const t = useConsoleMessages(SHELL_MESSAGES);
  const { action, isDirty, wasRestored, elsewhere, discard } = editor;
  const isSaved = (action.succeeded || justSaved) && !isDirty && !action.error && !elsewhere;
  const foot = !readOnly && (
    <>
      {elsewhere && <ChangedElsewhere elsewhere={elsewhere} labels={labels} />}
      <div className="actions">
        <ActionButton action={action} className="button primary">
          {t('save')}
        </ActionButton>
        {isDirty && (wasRestored || elsewhere) && (
          <button type="button" className="button" onClick={discard}>
            {t('discard')}
          </button>
        )}
        {buttons}
        <p className="success" role="status">
          {isSaved && t('saved')}
        </p>
      </div>
    </>
  );
  return (
    <CheckedForm action={action} onSubmit={onSave} foot={foot}>
      {wasRestored && isDirty && <p className="callout">{t('restored')}</p>}
      {children}
    </CheckedForm>
  );
}
