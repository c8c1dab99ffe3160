// The commands that `init` commits. They find Tracenote without downloading it and always exit 0:
// Copilot denies the tool when a hook exits non-zero, so a missing or broken install must stay silent.

/** The whole CLI comes before the connector, which has no team features. */
export const PROGRAMS = ["tracenote", "tracenote-connector"] as const;

export interface CommandOptions {
  /** The variable that holds the repo's root. Without it, only PATH is searched. */
  rootVariable?: string;
  /** A condition, in the command's own language, on which to do nothing. */
  skipIf?: string;
}

/** For bash and for plain `sh`. It starts no process but Node. */
export function shellCommand(host: string, event: string, { rootVariable, skipIf }: CommandOptions): string {
  const local = rootVariable ? PROGRAMS.map((program) => `"$b/${program}"`) : [];
  return [
    skipIf && `${skipIf} && exit 0`,
    rootVariable && `b="\${${rootVariable}:-.}/node_modules/.bin"`,
    `for t in ${[...local, ...PROGRAMS].join(" ")}`,
    // This shell is gone by the next event, so the host's process id is handed down.
    `do command -v "$t" >/dev/null && { TRACENOTE_HOST_PID=$PPID "$t" hook ${host} ${event}; exit 0; }`,
    "done; exit 0",
  ]
    .filter(Boolean)
    .join("; ");
}

/** Only applications count: npm's `.ps1` shims are often barred by the execution policy. */
export function powershellCommand(host: string, event: string, { rootVariable, skipIf }: CommandOptions): string {
  const local = rootVariable ? PROGRAMS.map((program) => `'node_modules/.bin/${program}.cmd'`) : [];
  const names = [...local, ...PROGRAMS.map((program) => `'${program}'`)].join(",");
  return [
    skipIf && `if (${skipIf}) { exit 0 }`,
    rootVariable && `if ($env:${rootVariable}) { Set-Location -LiteralPath $env:${rootVariable} -EA Ignore }`,
    `$t = Get-Command ${names} -Type Application -EA Ignore | Select-Object -First 1`,
    `if ($t) { try { & $t hook ${host} ${event} } catch {} }`,
    "exit 0",
  ]
    .filter(Boolean)
    .join("; ");
}

/** Whether a hook command is one of ours, from this release or another. */
export function isOurCommand(command: unknown): boolean {
  return (
    typeof command === "string" &&
    (/TRACENOTE_HOST_PID=\$PPID "\$t" hook /.test(command) || /^tracenote(?:-connector)? hook [\w -]+$/.test(command))
  );
}

/** Seconds. A guard rule may run the repo's linter before a tool; nothing else takes long. */
export function timeoutFor(event: string): number {
  return /^(?:preToolUse|beforeTool)$/i.test(event) ? 120 : 10;
}
