import { spawn } from "node:child_process";
import { defaultRedactor, printableLine } from "@tracenote/redact";
import { errorCode } from "@tracenote/state";
import { gitEnv, QUIET_GIT } from "./git-settings.js";

export interface GitOptions {
  input?: string;
  /** Default: one minute. */
  timeoutMs?: number;
}

export class GitError extends Error {
  override name = "GitError";
}

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const USES_NETWORK = /^(?:fetch|push|ls-remote)$/;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs git without the user's hooks and without asking anything. It rejects with a {@link GitError}, redacted. */
export function git(folder: string, args: readonly string[], { input, timeoutMs = 60_000 }: GitOptions = {}) {
  const command = args.find((word, i) => word !== "-c" && args[i - 1] !== "-c") ?? "";
  // In a session of its own, ssh has no terminal to ask on, and can be ended together with git.
  const detached = USES_NETWORK.test(command) && process.platform !== "win32";
  const options = { cwd: folder, env: gitEnv(process.env), detached, windowsHide: true };
  const child = spawn("git", [...QUIET_GIT, ...args], options);

  return new Promise<Buffer>((resolve, reject) => {
    const stop = () => {
      try {
        if (child.pid) process.kill(detached ? -child.pid : child.pid, "SIGKILL");
      } catch {
        // It has just ended.
      }
    };
    const passOn = (signal: NodeJS.Signals) => {
      stop();
      finish(`it was ended by ${signal}`);
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    };
    const giveUp = (cause: string) => {
      stop();
      finish(cause);
    };
    const timer = setTimeout(giveUp, timeoutMs, `no answer in ${timeoutMs / 1000} s`);
    const chunks: Buffer[] = [];
    let size = 0;
    let complaint = "";
    function finish(cause?: string): void {
      clearTimeout(timer);
      for (const signal of SIGNALS) process.off(signal, passOn);
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      if (cause === undefined) resolve(Buffer.concat(chunks));
      else reject(new GitError(`git ${command} failed: ${printableLine(defaultRedactor.preview(cause, 400))}`));
    }

    if (detached) for (const signal of SIGNALS) process.once(signal, passOn);
    child.on("error", (error) =>
      finish(errorCode(error) === "ENOENT" ? "git is not on PATH, or the repo is gone" : error.message),
    );
    child.on("close", (status) => finish(status === 0 ? undefined : complaint.trim() || `exit code ${status}`));
    child.stdin?.on("error", () => {}).end(input);
    child.stderr?.on("data", (chunk) => {
      complaint += complaint.length < 10_000 ? chunk : "";
    });
    child.stdout?.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_OUTPUT_BYTES) giveUp("its output is over 256 MB");
    });
  });
}

/** The fields of an output made with `-z`. */
export function fieldsOf(output: Buffer): string[] {
  return output.toString().split("\0").filter(Boolean);
}
