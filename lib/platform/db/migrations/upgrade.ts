/** What a migration is given beside the database. */
export interface Upgrade {
  /** SECRET, for what a migration seals. */
  secrets: string[];
  /** Tells the operator how far it is, and what they must know. */
  report: (line: string) => void;
}
