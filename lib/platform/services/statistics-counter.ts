export interface CountedCode {
  readonly state: string;
  /** Why a login was cancelled. */
  readonly reason?: string;
  readonly createdAt: number;
  readonly expiresAt: number;
  readonly clientId?: string;
  readonly scene?: string;
  readonly result?: { readonly outcome: 'done' | 'failed' };
  /** Doctor's own code, which no person sees. */
  readonly uncounted?: boolean;
}

/** Keeps the overview's counts. */
export interface CodeCounter {
  /** For a new code, and for each change of one that this node made. It touches only memory. */
  note(kind: 'login' | 'reverse', before: CountedCode | undefined, after: CountedCode): void;
  /** Writes all that was noted before the call. If that fails, it is kept for the next. */
  write(): Promise<void>;
}
