// The words of the settings in lib/platform/settings/service-settings.ts.

export interface SettingWords {
  label: string;
  hint?: string;
  /** `byDefault` says why this choice holds while nobody has made one. */
  choices?: Record<string, { label: string; hint: string; byDefault?: string }>;
}

const en = {
  signup: {
    label: 'Who may sign up',
    choices: {
      open: {
        label: 'Anyone',
        hint: 'Everyone who can reach this service can make an account, and use the apps that allow every user.',
        byDefault: 'Sign-up is open because PUBLIC_URL is local. Until you save a choice, a public URL closes it.',
      },
      closed: {
        label: 'Only people who are invited',
        hint: 'You invite them under Users. A provider can still let its own users in.',
        byDefault:
          'Sign-up is closed because PUBLIC_URL is not local and nobody has chosen. To open it, choose “Anyone” and save, or set SIGNUP=open.',
      },
    },
  },
  smtp_url: { label: 'SMTP server' },
  mail_from: { label: 'Sender', hint: 'Such as Acme <login@example.com>. The server must allow it.' },
};

const zh: typeof en = {
  signup: {
    label: '谁可以注册',
    choices: {
      open: {
        label: '任何人',
        hint: '所有能访问本服务的人都可以创建账号，并使用对所有用户开放的应用。',
        byDefault: 'PUBLIC_URL 是本地地址，因此注册已开放。在你保存选择之前，改用公网地址会关闭注册。',
      },
      closed: {
        label: '仅限受邀的人',
        hint: '可在“用户”中发出邀请。第三方登录仍可让它自己的用户进入。',
        byDefault:
          'PUBLIC_URL 不是本地地址，且尚未做出选择，因此注册已关闭。要开放注册，请选择“任何人”并保存，或设置 SIGNUP=open。',
      },
    },
  },
  smtp_url: { label: 'SMTP 服务器' },
  mail_from: { label: '发件人', hint: '例如 Acme <login@example.com>。须是服务器允许的发件人。' },
};

export const SETTING_WORDS = { en, zh };
