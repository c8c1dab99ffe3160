import { errorCode, logFault } from "@tracenote/state";

/** The transcript gets its last rows a moment after the hook starts. */
const TRANSCRIPT_LAG_MS = 500;
/** Well within the hook's own timeout. */
const DEADLINE_MS = 20_000;

/** Runs `flush` and waits for it, where no background work can outlive the hook. What is left is said on stderr. */
export function flushInTime(home: string, program: string): void {
  const flush = async () => {
    const { spawnSync } = await import("node:child_process");
    const { status, stderr, error } = spawnSync(process.execPath, [program, "flush"], {
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
      timeout: DEADLINE_MS,
      killSignal: "SIGKILL",
      windowsHide: true,
    });
    if (status === 0) return;
    const cause = errorCode(error) === "ETIMEDOUT" ? `It took over ${DEADLINE_MS / 1000} s.` : (error ?? stderr.trim());
    console.error(`Tracenote could not deliver this session. ${cause}`);
    throw cause;
  };
  setTimeout(() => flush().catch((error) => logFault(home, "last delivery", error)), TRANSCRIPT_LAG_MS);
}
