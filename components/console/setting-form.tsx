import type { ReactNode } from 'react';
import type { ServiceSettings, SettingControl } from '@/lib/platform/settings/service-settings';
import { SETTING_WORDS, type SettingWords } from '@/lib/shared/i18n/console/settings';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import type { Tagged } from './admin-request';
import { useConsole } from './console-context';
import { EditorForm } from './editor-form';
import { Input, Radio, textOf } from './fields';
import { Panel } from './parts';
import { type Editor, useEditor } from './use-editor';
import { useLanguage } from './use-language';
import { useConsoleMessages } from './use-messages';

export type SettingsDraft = Record<string, string>;

export type WordedControl = SettingControl & { words: SettingWords };

export function useSettingsOf(page: SettingControl['page']): WordedControl[] {
  const words = SETTING_WORDS[useLanguage() === 'en' ? 'en' : 'zh'];
  return useConsole()
    .settings.filter((setting) => setting.page === page)
    .map((setting) => ({ ...setting, words: words[setting.name] }));
}

export const settingsDraft = (settings: SettingControl[], entry?: ServiceSettings): SettingsDraft =>
  Object.fromEntries(settings.map(({ name }) => [name, String(entry?.[name] ?? '')]));

/** Of those that `draft` has. An empty field goes back to the default. */
export function settingsBody(settings: SettingControl[], draft: Partial<SettingsDraft>): object {
  const valueOf = ({ name, type }: SettingControl): unknown => {
    const text = draft[name]?.trim();
    if (text === '') return null;
    return text && type === 'number' ? Number(text) : text;
  };
  return Object.fromEntries(settings.map((setting) => [setting.name, valueOf(setting)]));
}

export function SettingField({
  setting: { name, variable, type, choices, words },
  editor,
}: {
  setting: WordedControl;
  editor: Editor<ServiceSettings, SettingsDraft>;
}): ReactNode {
  const shell = useConsoleMessages(SHELL_MESSAGES);
  const { entry, draft } = editor;
  const disabled = entry?.from_environment.includes(name);
  const whyDisabled = disabled ? shell('fromEnvironment', { name: variable }) : undefined;
  if (!choices) {
    const input = { ...textOf(editor, name), type: type === 'number' ? type : undefined, disabled };
    return <Input label={words.label} hint={whyDisabled ?? words.hint} {...input} />;
  }
  const note = whyDisabled ?? (entry?.[`${name}_is_default`] && words.choices?.[String(entry[name])]?.byDefault);
  return (
    <>
      {note && <p className="callout">{note}</p>}
      <fieldset role="radiogroup" aria-label={words.label} disabled={disabled}>
        {choices.map((choice) => (
          <Radio
            key={choice}
            name={name}
            label={words.choices?.[choice]?.label ?? choice}
            hint={words.choices?.[choice]?.hint ?? ''}
            checked={draft[name] === choice}
            onChange={() => editor.change({ [name]: choice })}
          />
        ))}
      </fieldset>
    </>
  );
}

/** Saves also what has not changed, which turns a default into a choice. */
export function SettingForm({
  setting,
  loaded,
}: {
  setting: WordedControl;
  loaded: Tagged<ServiceSettings>;
}): ReactNode {
  const { name, words, isSecret } = setting;
  const editor = useEditor({
    key: name,
    loaded,
    draftOf: (entry) => settingsDraft([setting], entry),
    secrets: isSecret ? [name] : [],
  });
  return (
    <Panel title={words.label}>
      <EditorForm
        editor={editor}
        readOnly={loaded.entry?.from_environment.includes(name)}
        labels={{ [name]: words.label }}
        onSave={() => editor.write('PATCH', 'settings', settingsBody([setting], editor.draft))}
      >
        <SettingField {...{ setting, editor }} />
      </EditorForm>
    </Panel>
  );
}
