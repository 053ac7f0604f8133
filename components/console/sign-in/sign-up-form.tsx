import type { ReactNode } from 'react';
import type { ServiceSettings } from '@/lib/shared/admin-api-types';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { SIGN_IN_MESSAGES } from '@/lib/shared/i18n/console/sign-in';
import type { Tagged } from '../admin-request';
import { EditorForm } from '../editor-form';
import { Radio } from '../fields';
import { Panel } from '../parts';
import { useEditor } from '../use-editor';
import { useConsoleMessages } from '../use-messages';

const draftOf = (settings?: ServiceSettings): Pick<ServiceSettings, 'signup'> => ({
  signup: settings?.signup ?? 'closed',
});

export function SignUpForm({ loaded }: { loaded: Tagged<ServiceSettings> }): ReactNode {
  const [t, shell] = [useConsoleMessages(SIGN_IN_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const editor = useEditor({ key: 'sign-up', loaded, draftOf });
  const readOnly = loaded.entry?.from_environment.includes('signup');
  return (
    <Panel title={t('signup')}>
      {readOnly && <p className="callout">{shell('fromEnvironment', { name: 'SIGNUP' })}</p>}
      {loaded.entry?.signup_is_default && <p className="callout">{t(`${loaded.entry.signup}ByDefault`)}</p>}
      <EditorForm
        {...{ editor, readOnly }}
        labels={{ signup: t('signup') }}
        onSave={() => editor.write('PATCH', 'settings', editor.draft)}
      >
        <fieldset role="radiogroup" aria-label={t('signup')} disabled={readOnly}>
          {(['open', 'closed'] as const).map((signup) => (
            <Radio
              key={signup}
              name="signup"
              label={t(signup)}
              hint={t(`${signup}Hint`)}
              checked={editor.draft.signup === signup}
              onChange={() => editor.change({ signup })}
            />
          ))}
        </fieldset>
      </EditorForm>
    </Panel>
  );
}
