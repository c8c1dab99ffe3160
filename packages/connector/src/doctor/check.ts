/** One finding of `doctor`. Only a `problem` makes it exit non-zero. */
export interface Check {
  level: "ok" | "note" | "warning" | "problem";
  message: string;
  /** How to mend it. */
  fix?: string;
}
