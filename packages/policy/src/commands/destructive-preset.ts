import { isAmong, type SimpleCommand, within } from "@tracenote/shell";
import { expandPath, type Place } from "../paths/place.js";
import { absolutePath } from "../paths/target.js";
import type { Invocation } from "./invocation.js";
import { sqlStatements } from "./sql-statements.js";

/** The preset's rules by name, each with its reason. */
export const DESTRUCTIVE = {
  "delete-tree": "It deletes the repo, its history, a home folder or a system folder.",
  "change-tree": "It changes the owner or mode of a whole home or system folder.",
  "force-push": "It overwrites commits on the remote. --force-with-lease is allowed.",
  "discard-work": "It throws away uncommitted work, which cannot be brought back. `git stash` keeps it.",
  "erase-history": "It rewrites the whole history, or erases the means to recover it.",
  "drop-data": "It drops or empties a table or a database.",
  "wipe-disk": "It overwrites a disk.",
  "power-off": "It shuts the machine down.",
  "destroy-infrastructure": "It destroys infrastructure, or the data kept there.",
} as const;

export type DestructiveRule = keyof typeof DESTRUCTIVE;

const isDisk = (path: string) =>
  path.startsWith("/dev/") && /^(?:[shv]d[a-z]|xvd|nvme|mmcblk|r?disk\d|mapper\/)/.test(path.slice(5));
const DESTROYS_DATA =
  /^(?:drop (?:table|database|schema|keyspace)\b|truncate |delete from \S+$)|\.(?:dropdatabase|drop)\( ?\)/;
const SYSTEM_FOLDER =
  /^(?:[a-z]:)?(?:\/(?:bin|boot|dev|etc|home|lib\w*|opt|root|sbin|srv|usr|var|users|system|library|applications|windows)|\/(?:home|users)\/[^/]+|\/(?:usr|var)\/(?:bin|lib|local|share))?$/i;

/** The rule of the preset that a command breaks, if any. */
export function destructiveRule(command: SimpleCommand, call: Invocation, place: Place): DestructiveRule | undefined {
  const { program, operands, options } = call;
  const has = (...names: string[]) => names.some((name) => options.has(name));
  const [action, object] = operands;
  const folders = () =>
    operands.filter(Boolean).map((path) => {
      // `x/*` empties `x`.
      const folder = expandPath(within(command.directory, path).replace(/(^|\/)\.?\*$/, "$1."), place);
      return folder.includes("$") ? "?" : absolutePath(folder, place).replace(/\/$/, "");
    });
  const isVital = (folder: string) => SYSTEM_FOLDER.test(folder) || folder === place.userHome;
  const deletesWork = () => folders().some((folder) => isVital(folder) || holdsWork(folder, place));

  if (command.redirects.some(({ op, target }) => op.includes(">") && isDisk(target))) return "wipe-disk";
  if (has("--help") || (has("--dry-run", "--dryrun", "--whatif") && options.get("--dry-run") !== "none"))
    return undefined;
  if (sqlStatements(command, program).some((words) => DESTROYS_DATA.test(words.join(" ")))) return "drop-data";
  switch (program.startsWith("mkfs") ? "mkfs" : program) {
    case "rm":
    case "remove-item":
      return has("-r", "--recurse") && deletesWork() ? "delete-tree" : undefined;
    case "find":
      // Any other option is a test, which picks some of the files.
      return has("--delete") && options.size === 1 && deletesWork() ? "delete-tree" : undefined;
    case "chmod":
    case "chown":
      return has("-R", "--recursive") && folders().some(isVital) ? "change-tree" : undefined;
    case "git":
      return gitRule(call);
    case "dd":
      return operands.some((word) => word.startsWith("of=") && isDisk(word.slice(3))) ? "wipe-disk" : undefined;
    case "mkfs":
    case "wipefs":
    case "shred":
      return operands.some(isDisk) ? "wipe-disk" : undefined;
    case "shutdown":
    case "reboot":
    case "poweroff":
    case "halt":
      return has("-c") ? undefined : "power-off";
    case "dropdb":
      return "drop-data";
    case "mysqladmin":
      return operands.includes("drop") ? "drop-data" : undefined;
    case "redis-cli":
      return /^flush(?:all|db)$/i.test(action ?? "") ? "drop-data" : undefined;
  }
  const destroys =
    (isAmong(program, "terraform tofu pulumi cdk") &&
      (action === "destroy" || (action === "apply" && has("--destroy")))) ||
    (program === "kubectl" &&
      action === "delete" &&
      (has("--all") || /^(?:ns|namespaces?)(?:\/|$)/.test(object ?? ""))) ||
    (program === "docker" && object === "prune" && (action === "volume" || has("--volumes"))) ||
    (program === "aws" &&
      action === "s3" &&
      (object === "rb" ? has("--force") : object === "rm" && has("--recursive"))) ||
    (program === "gh" && action === "repo" && object === "delete");
  return destroys ? "destroy-infrastructure" : undefined;
}

function holdsWork(folder: string, place: Place): boolean {
  const root = absolutePath(place.root, place);
  const inHome = folder.startsWith(`${place.userHome}/`) ? folder.slice(place.userHome.length + 1) : "";
  return (
    `${root}/.git/`.startsWith(`${folder}/`) || /^(?:\.ssh|\.gnupg|\.config|Documents|Desktop|Pictures)$/.test(inHome)
  );
}

function gitRule({ operands: [action, ...rest], options }: Invocation): DestructiveRule | undefined {
  const has = (...names: string[]) => names.some((name) => options.has(name));
  const isEverything = rest.some((path) => isAmong(path, ". ./ :/ *"));
  if (action === "push")
    return has("--force", "--mirror") || rest.some((ref) => ref[0] === "+") ? "force-push" : undefined;
  if (action === "filter-branch" || (action === "reflog" && rest[0] === "expire")) return "erase-history";
  const discards =
    (action === "reset" && has("--hard")) ||
    (action === "clean" && has("-f") && !has("-X")) ||
    (action === "checkout" && (isEverything || has("-f", "--force")) && !has("-p", "--ours", "--theirs")) ||
    (action === "restore" && isEverything && (!has("-S", "--staged") || has("-W", "--worktree"))) ||
    (action === "stash" && rest[0] === "clear");
  return discards ? "discard-work" : undefined;
}
