import { printable } from "@tracenote/redact";

/** Runs a program's main function. A failure prints its message and exits 1; `TRACENOTE_DEBUG=1` adds the stack. */
export async function runCommand(main: () => Promise<unknown>): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // The reader has had enough, as in `tracenote list | head`.
    if (error.code === "EPIPE") process.exit();
    throw error;
  });
  try {
    await main();
  } catch (error) {
    const detail = error instanceof Error ? (process.env.TRACENOTE_DEBUG && error.stack) || error.message : error;
    console.error(printable(String(detail)));
    process.exitCode = 1;
  }
}
