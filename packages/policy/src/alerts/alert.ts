import type { AlertKind } from "../config/alert-schemas.js";

export const ALERT_VERSION = 1;

/** What waits in the outbox, and what a plain webhook gets. Each text is redacted and on one line. */
export interface Alert {
  version: number;
  /** The same if it is delivered twice, as it can be after a crash. */
  id: string;
  kind: AlertKind | "test";
  time: string;
  title: string;
  user?: string;
  host?: string;
  repo?: string;
  branch?: string;
  session?: string;
  tool?: string;
  input?: string;
  rule?: string;
  detail?: string;
  /** How many of its kind the rate limit has left out since the last one. */
  left_out?: number;
  /** The rate limit lets no more of its kind through for now. */
  at_limit?: boolean;
}
