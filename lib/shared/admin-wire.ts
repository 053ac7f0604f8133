// The shapes that the admin API answers with. Types only.

export interface EntrySource {
  /** One from the file is read-only. */
  source: 'file' | 'console';
  /** The console has stored one of the same name, which the file's now hides. */
  hides_stored: boolean;
}
