export const REFUSAL_ACTIONS = ['access.refused', 'login.scan_refused'] as const;

/** The `detail` of those audit entries. */
export interface RefusalDetail {
  /**
   * `not_allowed`, `untrusted_network`, `too_far`, `already_scanned` or `account_disabled`; the app's own `redirect_uri`,
   * `client_secret`, `origin` or `request`; at the gate, `shared_host` or `proxy`; or at a provider, `provider_failed` or
   * `sign_up_closed`.
   */
  reason: string;
  app?: string;
  given?: string;
  /** A digest of the settings that it met. */
  revision?: string;
  /** With `not_allowed`: the account's groups, and the app's. */
  groups?: string[];
  allow?: string[];
}
