import { parseCommands, programName, type SimpleCommand } from "@tracenote/shell";

/** Programs that only look, or move about. Their exit code is an answer, not a failure. */
const LOOKS = new Set(
  (
    "[ awk cat cd cmp cut date diff dir du echo egrep env fd file find grep head jq less ls nl popd printf ps pushd pwd rg " +
    "sleep sort stat tail test tr tree true type uniq wc which xargs get-childitem get-content select-string test-path"
  ).split(" "),
);
const GIT_LOOKS = /^(?:status|diff|log|show|grep|blame|branch|ls-files|rev-parse|check-ignore|config|remote)$/;
const WRAPPERS = /^(?:sudo|time|timeout|nohup|npx|bunx|(?:ba|z|da)?sh)$/;
const PLAIN_WORD = /^[\w@%+=:,./~-]{1,60}$/;
const MAX_DESCRIPTION = 120;

function isLookup({ words }: SimpleCommand): boolean {
  const program = programName(words[0]);
  if (program === "git") return GIT_LOOKS.test(words.find((word, i) => i > 0 && !word.startsWith("-")) ?? "");
  if (program === "sed") return !words.some((word) => /^-(?:[a-zA-Z]*i|-in-place)/.test(word));
  return words.length === 0 || program === "tracenote" || LOOKS.has(program);
}

/** The commands in a line that do something, each as its words. */
export function workIn(line: string, toolName: string): string[][] {
  const commands = parseCommands(line, /powershell/i.test(toolName) ? "powershell" : "posix");
  const work = commands.filter((command) => !isLookup(command)).map(({ words }) => words);
  const inner = work.filter(([program]) => !WRAPPERS.test(programName(program)));
  return inner.length > 0 ? inner : work;
}

/** What a command is for, whatever its options: `npm run test -- --watch` gives `npm test`. */
export function purposeOf(words: readonly string[]): string[] {
  const [program, ...rest] = words;
  return [programName(program), ...rest.filter((word) => !word.startsWith("-") && word !== "run").slice(0, 2)];
}

/** One is the other, or a narrower run of it. */
export function isSamePurpose(a: readonly string[], b: readonly string[]): boolean {
  return a.every((word, i) => i >= b.length || word === b[i]);
}

/** A command as teammates may see it. It stops at the first quoted argument, which may be source code. */
export function describeCommand(words: readonly string[]): string {
  let text = "";
  for (const word of words) {
    if (!PLAIN_WORD.test(word) || text.length + word.length > MAX_DESCRIPTION) return `${text}…`;
    text += `${word} `;
  }
  return text.trimEnd();
}
