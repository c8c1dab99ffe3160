// The commands that `init` commits. They find Tracenote without downloading it and always exit 0:
// Copilot denies the tool when a hook exits non-zero, so a missing or broken install must stay silent.
import type { Scope } from "./host.js";

/** The whole CLI comes before the connector, which has no team features. */
export const PROGRAMS = ["tracenote", "tracenote-connector"] as const;

export interface CommandOptions {
  /** The variable that holds the repo's root. Without it, only PATH is searched. */
  rootVariable?: string;
  /** For a host that has no such variable: look for the root at and above the current folder. */
  findsRoot?: boolean;
  /** A condition, in the command's own language, on which to do nothing. */
  skipIf?: string;
}

/** The exit code with which a hook asks its shell to start the worker, at a tenth of what that costs in Node. */
export const WAKE_CODE = 75;

/** Node 20 takes longer to load extra certificates than to start, and a hook opens no connection. Its children may. */
const WITHOUT_CERTIFICATES = 'TRACENOTE_CERTS="$NODE_EXTRA_CA_CERTS" NODE_EXTRA_CA_CERTS=';

/** For bash and for plain `sh`. The agent waits for no process but Node. */
export function shellCommand(host: string, event: string, { rootVariable, findsRoot, skipIf }: CommandOptions): string {
  const local = rootVariable || findsRoot ? PROGRAMS.map((program) => `"$b/${program}"`) : [];
  // This shell is gone by the next event, so the host's process id is handed down.
  const run = `${WITHOUT_CERTIFICATES} TRACENOTE_SHELL=1 TRACENOTE_HOST_PID=$PPID "$t" hook ${host} ${event}`;
  const wake = `[ $? != ${WAKE_CODE} ] || { setsid "$t" worker >/dev/null 2>&1 & }`;
  return [
    skipIf && `${skipIf} && exit 0`,
    rootVariable && `b="\${${rootVariable}:-.}/node_modules/.bin"`,
    findsRoot && `b=$PWD; while [ -n "$b" ] && [ ! -e "$b/.git" ]; do b=\${b%/*}; done; b="$b/node_modules/.bin"`,
    `for t in ${[...local, ...PROGRAMS].join(" ")}`,
    `do command -v "$t" >/dev/null && { ${run} || ${wake}; exit 0; }`,
    "done; exit 0",
  ]
    .filter(Boolean)
    .join("; ");
}

/** Only applications count: npm's `.ps1` shims are often barred by the execution policy. */
export function powershellCommand(
  host: string,
  event: string,
  { rootVariable, findsRoot, skipIf }: CommandOptions,
): string {
  const local = rootVariable || findsRoot ? PROGRAMS.map((program) => `'node_modules/.bin/${program}.cmd'`) : [];
  const names = [...local, ...PROGRAMS.map((program) => `'${program}'`)].join(",");
  return [
    skipIf && `if (${skipIf}) { exit 0 }`,
    rootVariable && `if ($env:${rootVariable}) { Set-Location -LiteralPath $env:${rootVariable} -EA Ignore }`,
    findsRoot &&
      "$r = Get-Item .; while ($r -and -not (Test-Path -LiteralPath (Join-Path $r.FullName .git))) { $r = $r.Parent }",
    findsRoot && "if ($r) { Set-Location -LiteralPath $r.FullName }",
    `$t = Get-Command ${names} -Type Application -EA Ignore | Select-Object -First 1`,
    `if ($t) { try { & $t hook ${host} ${event} } catch {} }`,
    "exit 0",
  ]
    .filter(Boolean)
    .join("; ");
}

/**
 * For a host that runs both a person's hooks and the repo's. The repo's give way, since only the person's run in every
 * folder. Those never start a program from node_modules: the folder may not be trusted.
 */
export function optionsFor(
  scope: Scope,
  inRepo: CommandOptions,
  user: { variable: string; fallback: string; file: string },
) {
  if (scope.kind === "user") return { sh: {}, powershell: {} };
  const { variable, fallback, file } = user;
  const inSh = `"\${${variable}:-${fallback}}/${file}"`;
  const inPowershell = `"$(if ($env:${variable}) { $env:${variable} } else { "${fallback}" })/${file}"`;
  // Not every `sh` looks past the first name given to `command -v`.
  const isOnPath = PROGRAMS.map((program) => `command -v ${program}`).join(" || ");
  return {
    sh: { ...inRepo, skipIf: `[ -f ${inSh} ] && { ${isOnPath}; } >/dev/null && grep -qs TRACENOTE_HOST_PID ${inSh}` },
    powershell: {
      ...inRepo,
      skipIf: `(Select-String TRACENOTE_HOST_PID -LiteralPath ${inPowershell} -Quiet -EA Ignore) -and (Get-Command ${PROGRAMS.join(",")} -EA Ignore)`,
    },
  };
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
