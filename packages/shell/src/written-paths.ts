import { programName, type SimpleCommand, within } from "./simple-command.js";
import { GIT_OPTIONS, optionValue, splitOptions } from "./split-options.js";

export interface WrittenPath {
  /** Absolute, or relative to where the line starts. It may be a folder, or hold a `*`, `~` or `$NAME` as written. */
  path: string;
  how: "replace" | "append" | "modify" | "delete";
  /** For a copy or move whose `path` may be a folder: the name that the file would have inside it. */
  entry?: string;
}

const REDIRECTS: Record<string, WrittenPath["how"]> = {
  ">": "replace",
  ">|": "replace",
  ">&": "replace",
  "&>": "replace",
  ">>": "append",
  "&>>": "append",
  "<>": "modify",
};

/** The files that a command's own words say it writes. What a script or a build writes cannot be known from here. */
export function writtenPaths({ words, redirects, directory }: SimpleCommand): WrittenPath[] {
  const redirected = redirects.flatMap(({ op, target }) => {
    const how = REDIRECTS[op];
    return how && !(op === ">&" && /^\d*-?$/.test(target)) ? [{ path: target, how }] : [];
  });
  return [...redirected, ...writtenBy(programName(words[0]), words.slice(1))]
    .filter(({ path }) => !/^(?:-?$|\/dev\/|\{\}|\$null$|nul$)/i.test(path))
    .map((written) => ({ ...written, path: within(directory, written.path) }));
}

const all = (paths: readonly (string | undefined)[], how: WrittenPath["how"]): WrittenPath[] =>
  paths.map((path = "") => ({ path, how }));

function writtenBy(name: string, args: string[]): WrittenPath[] {
  switch (name) {
    case "rm":
    case "rmdir":
    case "unlink":
      return all(splitOptions(args).operands, "delete");
    case "touch":
      return all(splitOptions(args, "-d -r -t --date --reference").operands, "modify");
    case "truncate":
    case "shred":
      return all(splitOptions(args, "-s -r -n --size --reference").operands, "replace");
    case "tee":
    case "sponge": {
      const split = splitOptions(args);
      return all(split.operands, optionValue(split, "-a", "--append") === undefined ? "replace" : "append");
    }
    case "cp":
    case "mv":
    case "ln":
    case "install":
      return copied(name, args);
    case "sed":
    case "gsed":
    case "perl":
    case "ruby":
      return all(editedInPlace(name, args), "modify");
    case "dd":
      return all([args.find((word) => word.startsWith("of="))?.slice(3)], "replace");
    case "sort":
    case "curl":
      return all([optionValue(splitOptions(args, "-o --output -H -d -X -u -t -k"), "-o", "--output")], "replace");
    case "wget":
      return all([optionValue(splitOptions(args, "-O --output-document"), "-O", "--output-document")], "replace");
    case "git":
      return writtenByGit(args);
    case "set-content":
    case "out-file":
      return all([cmdletPath(args)], args.some((word) => /^-append$/i.test(word)) ? "append" : "replace");
    case "add-content":
      return all([cmdletPath(args)], "append");
    case "remove-item":
    case "del":
      return all([cmdletPath(args)], "delete");
    default:
      return [];
  }
}

function copied(name: string, args: string[]): WrittenPath[] {
  const split = splitOptions(args, "-t -S -m -o -g --target-directory --suffix --mode");
  const sources = split.operands;
  const folder = optionValue(split, "-t", "--target-directory");
  const target = folder ?? sources.pop();
  if (!target) return [];
  const isFolder = folder !== undefined || sources.length > 1 || /(?:^|\/)\.{0,2}$/.test(target);
  const written = sources.map((source): WrittenPath => {
    const entry = source.split("/").findLast(Boolean) ?? "";
    return isFolder ? { path: within(target, entry), how: "replace" } : { path: target, how: "replace", entry };
  });
  return name === "mv" ? [...all(sources, "delete"), ...written] : written;
}

function editedInPlace(name: string, args: string[]): string[] {
  const isSed = name.endsWith("sed");
  // What follows `-i` in its word is a backup suffix. BSD sed takes it as a word of its own, usually an empty one.
  const inPlace = isSed ? /^(?:-[nErsuz]*[iI]|--in-place)/ : /^-[\dlanpsw]*i/;
  const flag = args.findIndex((word) => inPlace.test(word));
  if (flag < 0) return [];
  const rest = args.filter((word, i) => i !== flag && !(isSed && i === flag + 1 && /^(?:\.\w+)?$/.test(word)));
  const scripts = isSed ? ["-e", "-f", "--expression", "--file"] : ["-e", "-E"];
  const split = splitOptions(rest, scripts.join(" ") + (isSed ? "" : " -M -I -r"));
  return split.operands.slice(optionValue(split, ...scripts) === undefined ? 1 : 0);
}

function writtenByGit(args: string[]): WrittenPath[] {
  const git = splitOptions(args, GIT_OPTIONS, true);
  const [action, ...rest] = git.operands;
  const split = splitOptions(rest, "-s --source");
  const has = (...names: string[]) => optionValue(split, ...names) !== undefined;
  let written: WrittenPath[] = [];
  if (action === "mv" && !has("-n", "--dry-run")) written = copied("mv", rest);
  else if (action === "rm" && !has("--cached", "-n", "--dry-run")) written = all(split.operands, "delete");
  else if (action === "restore" && (!has("-S", "--staged") || has("-W", "--worktree")))
    written = all(split.operands, "modify");
  else if (action === "checkout" && rest.includes("--")) written = all(rest.slice(rest.indexOf("--") + 1), "modify");
  return written.map((one) => ({ ...one, path: within(git.options.get("-C"), one.path) }));
}

/** The file of a PowerShell cmdlet, named or first. */
function cmdletPath(args: string[]): string | undefined {
  const named = args.findIndex((word) => /^-(?:literal|file)?path$/i.test(word));
  if (named >= 0) return args[named + 1];
  return args.find((word, i) => !/^(?:-|\/\w$)/.test(word) && !/^-(?:value|encoding)$/i.test(args[i - 1] ?? ""));
}
