const MB = 1024 * 1024;

export const LIMITS = {
  /** As sent, and after decompression. */
  bodyBytes: 16 * MB,
  /** Of all the bodies that the server holds at one time. */
  heldBytes: 48 * MB,
  tracesPerBatch: 1000,
  nesting: 64,
  /** A parsed value takes far more memory than its text: 16 MB of `{},` would take hundreds. */
  values: 1_500_000,
  idLength: 256,
  /** Of a trace without its steps, which every listing reads. */
  headBytes: MB,
  requestsPerSecond: 200,
  pageSize: 200,
} as const;
