/** No browser holds this cookie: it is how oidc-provider is told which Scanpass session is asking. */
export const PROVIDER_SESSION_COOKIE = 'scanpass_oidc';

/** Ties a pending authorization to the browser that began it. */
export const RESUME_COOKIE = 'scanpass_resume';
