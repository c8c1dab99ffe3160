import { relative } from "node:path";
import { printable } from "@tracenote/redact";
import { screenOf, UserError } from "@tracenote/terminal";
import { checkProgram } from "../doctor/check-install.js";
import { readSettings } from "../doctor/read-settings.js";
import type { Host, Scope } from "../hosts/host.js";
import { HOSTS, hostNamed } from "../hosts/hosts.js";
import type { FileChange } from "../install/file-change.js";
import { install, uninstall } from "../install/install.js";
import type { Runtime } from "../program/feature.js";
import { findRepo } from "../repo/find-repo.js";
import { printChecks } from "./print-checks.js";

export function initCommand(runtime: Runtime, flags: { hosts?: string; user?: boolean }): void {
  const scope = scopeOf(runtime, "init", flags.user);
  const hosts = flags.hosts === undefined ? HOSTS.filter(({ isDefault }) => isDefault) : parseHosts(flags.hosts);
  const changes = install({ runtime, scope, hosts, flags });
  printChanges(changes, scope);

  const checks = [
    checkProgram(runtime, scope),
    ...hosts.flatMap((host) => host.check(scope, runtime.env, readSettings)),
  ];
  const open = checks.filter(({ level }) => level !== "ok");
  if (open.length > 0) console.log();
  printChecks(open);
  if (changes.some(({ action }) => action === "skipped")) return;
  const commit =
    scope.kind === "repo" && changes.some(({ action }) => action !== "unchanged")
      ? "Commit these files to give teammates the same hooks. "
      : "";
  console.log(
    `\n${commit}Work with your agent as usual; \`${runtime.name} ${runtime.name === "tracenote" ? "list" : "doctor"}\` shows what is recorded.`,
  );
}

export function uninstallCommand(runtime: Runtime, flags: { user?: boolean }): void {
  const scope = scopeOf(runtime, "uninstall", flags.user);
  const changes = uninstall(runtime, scope).filter(({ action }) => action !== "unchanged");
  if (changes.length === 0) console.log("There was nothing of Tracenote's to remove.");
  printChanges(changes, scope);
  for (const feature of runtime.features) {
    const remark = scope.kind === "repo" && feature.leftBehind?.(runtime, scope.root);
    if (remark) console.log(remark);
  }
  console.log(`What was recorded stays in ${runtime.home}; delete that folder to remove it.`);
}

function scopeOf({ name }: Runtime, command: string, user: boolean | undefined): Scope {
  if (user) return { kind: "user" };
  const root = findRepo(process.cwd())?.root;
  if (root) return { kind: "repo", root };
  throw new UserError(
    `${process.cwd()} is not in a git repo. Run this in one, or use \`${name} ${command} --user\` for all your repos.`,
  );
}

export function parseHosts(list: string): Host[] {
  const names = new Set(
    list
      .toLowerCase()
      .split(/[,\s]+/)
      .filter(Boolean),
  );
  return [...(names.size > 0 ? names : [""])].map((name) => {
    const host = hostNamed(name);
    if (!host) throw new UserError(`"${name}" is not a host; use ${HOSTS.map((known) => known.name).join(", ")}.`);
    return host;
  });
}

function printChanges(changes: readonly FileChange[], scope: Scope): void {
  const { paint } = screenOf();
  for (const { path, action, note, line } of changes) {
    const shown = scope.kind === "repo" && path.startsWith(scope.root) ? relative(scope.root, path) : path;
    if (action === "skipped") {
      console.error(
        printable(
          `skipped   ${shown}${line ? `:${line}` : ""}  ${note} The file is left as it is; mend it and run this again.`,
        ),
      );
      process.exitCode = 1;
      continue;
    }
    console.log(`${paint(action === "unchanged" ? "dim" : "green", action.padEnd(9))} ${printable(shown)}`);
    if (note) console.log(printable(note).replace(/^/gm, " ".repeat(10)));
  }
}
