import type { Settings } from '@/lib/platform/settings/settings';

/** Users have their account in the operator's own app, and are offered no other. */
export const isAppOnly = ({ config }: Settings): boolean => config.scanner_app?.only === true;

/** Without an invitation. */
export const isSignUpOpen = (settings: Settings): boolean => settings.SIGNUP === 'open' && !isAppOnly(settings);

/** Nobody has set SIGNUP, and some way in follows it. A mini-program does so also beside the operator's own app. */
export const isSignUpUndecided = (settings: Settings): boolean =>
  settings.unset.includes('SIGNUP') &&
  (!isAppOnly(settings) ||
    settings.config.providers.some(({ type, sign_up }) => type === 'wechat-mini' && sign_up === undefined));

/** Whether a page on the way to `returnTo` offers passwords, passkeys and providers. Operators always need them. */
export const offersCredentials = (settings: Settings, returnTo = ''): boolean =>
  !isAppOnly(settings) || /^\/(admin\b|signup\?invitation=)/.test(returnTo.replace(settings.PUBLIC_URL, ''));
