import { printable, type Redactor } from "@tracenote/redact";
import { type Env, errorCode } from "@tracenote/state";
import { builtIn } from "./built-in.js";

const MAX_OUTPUT_BYTES = 16 * 1024 * 1024;
/** A linter starts with its findings and a test runner ends with them, so both ends are kept. */
const KEPT_AT_EACH_END = 2500;

/**
 * Runs `$1`, and ends its whole process group once descriptor 3 closes, which it does when the hook is killed.
 * Otherwise a check that never ends, such as a test runner in watch mode, would outlive a cancelled call.
 */
const WATCHED = `(read _ <&3; kill -9 0) >/dev/null 2>&1 & watch=$!
/bin/sh -c "$1" 3>&-; status=$?; kill $watch; exit $status`;

interface CheckOptions {
  cwd: string;
  env: Env;
  timeoutMs: number;
  redactor: Redactor;
}

/** Runs a check to its end. Gives why it failed, redacted, or `undefined` if it passed. */
export function runCheck(command: string, { cwd, env, timeoutMs, redactor }: CheckOptions): string | undefined {
  // In a process group of its own, so that the time limit ends all that it started.
  const detached = process.platform !== "win32";
  const [program, args] = detached ? ["/bin/sh", ["-c", WATCHED, "sh", command]] : [command, []];
  const { pid, status, signal, error, stdout, stderr } = builtIn("node:child_process").spawnSync(program, args, {
    ...{ cwd, env, detached, shell: !detached, windowsHide: true },
    stdio: ["ignore", "pipe", "pipe", detached ? "pipe" : "ignore"],
    encoding: "utf8",
    timeout: Math.ceil(timeoutMs),
    killSignal: "SIGKILL",
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (error && detached && pid) endGroup(pid);
  if (status === 0) return undefined;

  let outcome = error ? `could not run: ${error.message}` : `failed with ${signal ?? `exit code ${status}`}`;
  if (errorCode(error) === "ETIMEDOUT") outcome = `did not finish within ${Math.round(timeoutMs / 100) / 10} s`;
  if (errorCode(error) === "ENOBUFS") outcome = "printed more than 16 MB";
  // Colour codes go first, since one could split a secret.
  const output = redactor.redact(printable([stdout, stderr].filter(Boolean).join("\n"))).trim();
  const kept =
    output.length > 2 * KEPT_AT_EACH_END
      ? `${output.slice(0, KEPT_AT_EACH_END)}\n…\n${output.slice(-KEPT_AT_EACH_END)}`
      : output;
  return `The check ${outcome}.${kept && `\n${kept}`}`;
}

export function endGroup(pid: number): void {
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // All of it has ended already.
  }
}
