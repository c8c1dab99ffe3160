import { isAmong, parseCommands } from "@tracenote/shell";
import { composed } from "../composed.js";
import { fitsWildcard } from "../wildcard.js";
import { type Invocation, invocationOf } from "./invocation.js";

/** A pattern, read once when the config changes. It is plain JSON, so that it can be cached. */
export interface CommandPattern {
  program: string;
  /** The operands that the command must start with. */
  first: string[];
  /** Operands written after an option. They may be its value, so they can stand anywhere. */
  later: string[];
  options: [name: string, value: string][];
  /** For `curl | sh`: what must be piped into it. */
  from?: CommandPattern;
}

const SQL_VERBS = "drop truncate delete alter update insert create grant revoke";

/** The pattern, or what is wrong with it. */
export function readCommandPattern(text: string): CommandPattern | string {
  if (/^\^|\\[sbw]\b|\.\*[\w-]|\w\$$/.test(text))
    return 'it is matched as words with "*" for any text, not as a regular expression';
  const commands = parseCommands(composed(text));
  const [first] = commands;
  if (!first?.words.length) return "it names no command";
  if (commands.some(({ redirects }) => redirects.length > 0)) return 'use "protect" to guard a file from redirects';
  if (/&&|\|\||;|\n/.test(text.replace(/"[^"]*"|'[^']*'/g, ""))) return "write one rule for each command";
  const piped = commands.find(({ pipedFrom }) => pipedFrom);
  if (commands.some(({ pipedFrom }) => pipedFrom && pipedFrom !== first.words)) return "it can have only one pipe";
  return piped ? { ...patternOf(piped.words), from: patternOf(first.words) } : patternOf(first.words);
}

function patternOf(words: string[]): CommandPattern {
  const { program, operands, options } = invocationOf(words);
  const firstOption = words.findIndex((word) => /^-./.test(word));
  const count = firstOption < 0 ? operands.length : firstOption - 1;
  return { program, first: operands.slice(0, count), later: operands.slice(count), options: [...options] };
}

/** Whether a pattern such as `DROP TABLE` is the start of a statement from `sqlStatements`. */
export function fitsStatement({ program, first }: CommandPattern, statement: readonly string[]): boolean {
  return (
    isAmong(program, SQL_VERBS) &&
    [program, ...first].every((word, i) => fitsWildcard(word.toLowerCase(), statement[i] ?? ""))
  );
}

export function fitsPattern(
  pattern: CommandPattern,
  { program, operands, options }: Invocation,
  pipedFrom?: string[],
): boolean {
  if (!fitsWildcard(pattern.program, program)) return false;
  const fits = (word: string, text: string | undefined) => text !== undefined && fitsWildcard(word, text);
  const rest = [...operands.slice(pattern.first.length), ...options.values()].filter(Boolean);
  return (
    pattern.first.every((word, i) => fits(word, operands[i])) &&
    pattern.later.every((word) => rest.some((text) => fits(word, text))) &&
    pattern.options.every(([name, value]) =>
      [...options].some(([given, text]) => fits(name, given) && (!value || fits(value, text))),
    ) &&
    (!pattern.from || (pipedFrom !== undefined && fitsPattern(pattern.from, invocationOf(pipedFrom))))
  );
}
