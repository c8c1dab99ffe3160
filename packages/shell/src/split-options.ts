import { isAmong } from "./is-among.js";

export interface Arguments {
  /** By name, such as `-f` or `--force`. One that takes no value has "". */
  options: Map<string, string>;
  operands: string[];
}

/**
 * Reads arguments as getopt does. `valued` lists, between spaces, the options that take a value.
 * With `stop`, all from the first operand on is an operand, as for a program that runs another.
 */
export function splitOptions(args: readonly string[], valued = "", stop = false): Arguments {
  const takesValue = (name: string) => isAmong(name, valued);
  const options = new Map<string, string>();
  const operands: string[] = [];
  for (let i = 0; i < args.length; i++) {
    const word = args[i] as string;
    if (word === "--") return { options, operands: operands.concat(args.slice(i + 1)) };
    if (word[0] !== "-" || word === "-") {
      if (stop) return { options, operands: args.slice(i) };
      operands.push(word);
    } else if (word[1] === "-") {
      const equals = word.indexOf("=");
      if (equals > 0) options.set(word.slice(0, equals), word.slice(equals + 1));
      else options.set(word, takesValue(word) ? (args[++i] ?? "") : "");
    } else {
      for (let at = 1; at < word.length; at++) {
        const name = `-${word[at]}`;
        const last = takesValue(name);
        options.set(name, last ? word.slice(at + 1) || (args[++i] ?? "") : "");
        if (last) break;
      }
    }
  }
  return { options, operands };
}

/** The value of whichever of an option's names was used. */
export function optionValue({ options }: Arguments, ...names: string[]): string | undefined {
  return names.map((name) => options.get(name)).find((value) => value !== undefined);
}

export const GIT_OPTIONS = "-C -c --git-dir --work-tree --namespace";
