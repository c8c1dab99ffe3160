import { isAmong } from "./is-among.js";
import { type Dialect, programName, type SimpleCommand } from "./simple-command.js";
import { optionValue, splitOptions } from "./split-options.js";

export type Inner = { words: string[]; directory?: string } | { script: string; dialect: Dialect };

/** Programs that run their operands as a command: the options that take a value, and how many operands come first. */
const WRAPPERS: Record<string, [valued: string, skip?: number]> = {
  sudo: ["-u -g -h -p -C -D -R -T -U --user --group --host --prompt --chdir"],
  doas: ["-u -C"],
  env: ["-u -C -S --unset --chdir --split-string"],
  command: [""],
  builtin: [""],
  exec: ["-a"],
  nohup: [""],
  setsid: [""],
  time: ["-f -o --format --output"],
  nice: ["-n --adjustment"],
  ionice: ["-c -n"],
  stdbuf: ["-i -o -e"],
  timeout: ["-k -s --kill-after --signal", 1],
  flock: ["-w -E --timeout", 1],
  xargs: ["-a -d -E -I -L -n -P -s --arg-file --delimiter --max-args --max-procs"],
  npx: ["-p --package"],
  bunx: ["-p --package"],
  busybox: [""],
  "cross-env": [""],
  "pnpm exec": [""],
  "npm exec": ["-w --workspace --package"],
  "bundle exec": [""],
  "poetry run": [""],
  "uv run": ["--with --python -p"],
};

export const ASSIGNMENT = /^[A-Za-z_]\w*\+?=/;

/** What a command runs in its turn, on this machine. */
export function innerCommands({ words, input }: SimpleCommand): Inner[] {
  const name = programName(words[0]);
  const args = words.slice(1);
  const script = (text: string | undefined, dialect: Dialect = "posix") => (text ? [{ script: text, dialect }] : []);

  if (isAmong(name, "sh bash zsh dash ksh ash fish")) {
    const { options, operands } = splitOptions(args, "-o -O --rcfile", true);
    if (options.has("-n")) return [];
    return script(options.has("-c") ? operands[0] : operands.length === 0 || options.has("-s") ? input : undefined);
  }
  if (name === "eval") return script(args.join(" "));
  if (name === "watch") return script(splitOptions(args, "-n --interval", true).operands.join(" "));
  if (name === "su") return script(optionValue(splitOptions(args, "-c --command"), "-c", "--command"));
  if (name === "pwsh" || name === "powershell" || name === "cmd") {
    const flag = args.findIndex((word) => /^(?:-c|-command|\/c)$/i.test(word));
    return flag < 0 ? [] : script(args.slice(flag + 1).join(" "), "powershell");
  }
  if (name === "find") return foundCommands(args);

  const key = Object.hasOwn(WRAPPERS, name) ? name : `${name} ${args.shift()}`;
  const wrapper = WRAPPERS[key];
  if (!wrapper) return [];
  const split = splitOptions(args, wrapper[0], true);
  if (name === "command" && optionValue(split, "-v", "-V") !== undefined) return [];
  if (name === "env" && split.options.has("-S")) return script([split.options.get("-S"), ...split.operands].join(" "));
  const rest = split.operands.slice(wrapper[1]);
  if (name === "flock" && rest[0] === "-c") return script(rest[1]);
  const first = rest.findIndex((word) => word !== "-" && word !== "{" && !ASSIGNMENT.test(word));
  const directory = optionValue(split, "--chdir", name === "env" ? "-C" : "-D");
  return first < 0 ? [] : [{ words: rest.slice(first), directory }];
}

function foundCommands(args: readonly string[]): Inner[] {
  const found: { words: string[] }[] = [];
  let words: string[] | undefined;
  for (const word of args) {
    if (word === ";" || word === "+") words = undefined;
    else if (words) words.push(word);
    else if (/^-(?:exec|ok)(?:dir)?$/.test(word)) {
      words = [];
      found.push({ words });
    }
  }
  return found;
}
