// The settings of the environment that the console may set too, where the environment does not. How each is read, merged,
// sealed, served and edited follows from its description. Its words are in lib/shared/i18n/console/settings.ts.

import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';
import { withEncodedCredentials } from './url-credentials';
import { isLocalUrl } from './urls';

interface Description {
  /** Of the API and of what is stored. An enum is edited as radio buttons, a number or a text in a field. */
  schema: z.ZodEnum | z.ZodNumber | z.ZodString;
  /** If the environment may say more than the console. */
  environment?: z.ZodString;
  default?: string | number | ((publicUrl: string) => string | number);
  /** It is stored sealed, may come from `NAME_FILE`, and appears only in these forms. */
  secret?: Record<'shown' | 'audited', (value: string) => string>;
  /** The console's page that edits it. */
  page: 'sign-in' | 'mail';
}

/** nodemailer reads any option from the query, and some of them run a program. The environment may use those. */
const SMTP_OPTIONS = [
  'name',
  'secure',
  'requireTLS',
  'ignoreTLS',
  'authMethod',
  'connectionTimeout',
  'greetingTimeout',
  'socketTimeout',
  'tls.servername',
  'tls.rejectUnauthorized',
];

const smtpUrl = z
  .string()
  .regex(/^smtps?:\/\//, { error: fault('not_smtp_url'), abort: true })
  .refine((text) => {
    const url = URL.parse(text);
    return url?.hostname && url.pathname.length <= 1 && !url.hash && !url.search.includes('@');
  }, fault('not_smtp_url'));

function withoutPassword(text: string): string {
  const url = new URL(withEncodedCredentials(text));
  url.password = '';
  for (const name of [...url.searchParams.keys()]) if (!SMTP_OPTIONS.includes(name)) url.searchParams.delete(name);
  return url.href;
}

const MAILBOX = String.raw`[^\s<>@,;"]+@[^\s<>@,;"]+`;
const SENDER = new RegExp(String.raw`^(${MAILBOX}|[^<>\p{Cc}]*<${MAILBOX}>)$`, 'u');

/** By their names in the environment. The API and the database have those in lower case. */
const DESCRIPTIONS = {
  SIGNUP: {
    schema: z.enum(['open', 'closed']),
    // Until the operator chooses, strangers on the internet cannot make accounts.
    default: (publicUrl) => (isLocalUrl(publicUrl) ? 'open' : 'closed'),
    page: 'sign-in',
  },
  SMTP_URL: {
    schema: smtpUrl.refine(
      (text) => [...(URL.parse(text)?.searchParams.keys() ?? [])].every((name) => SMTP_OPTIONS.includes(name)),
      fault('unknown_option', { values: SMTP_OPTIONS }),
    ),
    environment: smtpUrl,
    secret: { shown: withoutPassword, audited: (text) => new URL(text).host },
    page: 'mail',
  },
  MAIL_FROM: { schema: z.string().regex(SENDER, fault('not_sender')), page: 'mail' },
} satisfies Record<string, Description>;

type Described = typeof DESCRIPTIONS;
export type ServiceVariable = keyof Described;
type Defaulted = { [V in ServiceVariable]: Described[V] extends { default: unknown } ? V : never }[ServiceVariable];

/** What the environment or the console has set. */
export type ChosenValues = { [V in ServiceVariable]?: z.output<Described[V]['schema']> };

export type ServiceValues = ChosenValues &
  Required<Pick<ChosenValues, Defaulted>> & {
    /** Those that neither the environment nor the console sets. */
    unset: ServiceVariable[];
  };

/** The answer of `GET /api/admin/settings`. */
export type ServiceSettings = {
  [V in ServiceVariable as Lowercase<V>]: Required<ChosenValues>[V] | (V extends Defaulted ? never : null);
} & Partial<Record<`${Lowercase<ServiceVariable>}_is_default`, boolean>> & {
    has_smtp_password: boolean;
    /** These are read-only. */
    from_environment: string[];
  };

export interface ServiceSetting extends Description {
  variable: ServiceVariable;
  name: Lowercase<ServiceVariable>;
}

export const SERVICE_SETTINGS = Object.entries(DESCRIPTIONS).map(
  ([variable, description]) => ({ ...description, variable, name: variable.toLowerCase() }) as ServiceSetting,
);

/** An object with one entry a setting, under either of its names. */
export function bySetting<Key extends 'name' | 'variable', Value>(
  key: Key,
  valueOf: (setting: ServiceSetting) => Value,
): Record<ServiceSetting[Key], Value> {
  const entries = SERVICE_SETTINGS.map((setting) => [setting[key], valueOf(setting)]);
  return Object.fromEntries(entries) as Record<ServiceSetting[Key], Value>;
}

export function serviceValues(chosen: (setting: ServiceSetting) => unknown, publicUrl: string): ServiceValues {
  const defaultOf = ({ default: value }: ServiceSetting): unknown =>
    typeof value === 'function' ? value(publicUrl) : value;
  return {
    ...bySetting('variable', (setting) => chosen(setting) ?? defaultOf(setting)),
    unset: SERVICE_SETTINGS.filter((setting) => chosen(setting) === undefined).map(({ variable }) => variable),
  } as ServiceValues;
}

/** What a form needs to know of a setting, so that the browser loads no schema. */
export interface SettingControl extends Pick<ServiceSetting, 'name' | 'variable' | 'page'> {
  type: 'enum' | 'number' | 'string';
  choices?: string[];
  isSecret: boolean;
}

export const SETTING_CONTROLS = SERVICE_SETTINGS.map(({ name, variable, page, schema, secret }): SettingControl => {
  const choices = schema.type === 'enum' ? schema.options.map(String) : undefined;
  return { name, variable, page, type: schema.type, choices, isSecret: secret !== undefined };
});
