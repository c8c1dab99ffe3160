import { isAmong } from "./is-among.js";
import { programName, type SimpleCommand, within } from "./simple-command.js";
import { GIT_OPTIONS, optionValue, splitOptions } from "./split-options.js";

const READERS =
  "cat tac nl bat less more sort uniq cut paste diff base64 xxd od hexdump strings source . get-content gc type tar zip";
/** Their first operand is a pattern or a program, unless an option gave it. */
const FILTERS = "grep egrep fgrep rg ag sed gsed awk gawk mawk jq yq select-string findstr";

/** The files whose content a command's own words say it shows or copies. They are given as by `writtenPaths`. */
export function readPaths({ words, redirects, directory }: SimpleCommand): string[] {
  const redirected = redirects.flatMap(({ op, target }) => (op === "<" ? target : []));
  return [...redirected, ...readBy(programName(words[0]), words.slice(1))]
    .filter((path) => path !== "" && path !== "-")
    .map((path) => within(directory, path));
}

function readBy(name: string, args: string[]): string[] {
  if (isAmong(name, READERS)) return splitOptions(args, "--exclude").operands;
  if (name === "head" || name === "tail") return splitOptions(args, "-n -c").operands;
  if (isAmong(name, "cp scp rsync")) return splitOptions(args, "--exclude").operands.slice(0, -1);
  if (isAmong(name, FILTERS)) {
    const own = name.endsWith("awk") ? "-F -v" : name === "rg" ? "-g -t --glob" : "--include --exclude --exclude-dir";
    const split = splitOptions(args, isAmong(name, "jq yq") ? "" : `-e -f -m -A -B -C --regexp ${own}`);
    const hasScript = !isAmong(name, "jq yq") && optionValue(split, "-e", "-f", "--regexp") !== undefined;
    return split.operands.slice(hasScript ? 0 : 1);
  }
  const [action = "", ...rest] = name === "git" ? splitOptions(args, GIT_OPTIONS, true).operands : [];
  if (!isAmong(action, "show diff blame")) return [];
  return splitOptions(rest).operands.map((word) => word.slice(word.indexOf(":") + 1));
}
