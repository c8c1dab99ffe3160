import { fileURLToPath } from "node:url";
import { defaultRedactor, printableLine } from "@tracenote/redact";
import type { RunningServer } from "@tracenote/server";
import { errorMessage } from "@tracenote/state";

/** Beside the folder that this code is bundled into. */
export const viewerDir = fileURLToPath(new URL("../viewer", import.meta.url));

const REPEAT_AFTER_MS = 60_000;

/** Prints a server's failures. One that lasts, such as a full disk, is printed once a minute. */
export function errorPrinter(): (error: unknown) => void {
  let last = { message: "", at: 0 };
  return (error) => {
    const message = printableLine(defaultRedactor.preview(errorMessage(error) || String(error), 1000));
    if (message === last.message && Date.now() - last.at < REPEAT_AFTER_MS) return;
    last = { message, at: Date.now() };
    console.error(`${new Date().toISOString()} ${message}`);
  };
}

/** Waits for Ctrl+C or SIGTERM, then lets the requests under way finish. A second signal ends the process at once. */
export async function untilStopped(server: RunningServer): Promise<void> {
  await new Promise<void>((resolve) => {
    function stop(): void {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve();
    }
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
  await server.close();
}
