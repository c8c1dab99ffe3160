import { innerCommands } from "./inner-commands.js";
import { ScriptReader, type Written } from "./read-script.js";
import { type Dialect, programName, type SimpleCommand, within } from "./simple-command.js";

const MAX_WRAPPERS = 12;

/**
 * Every command that a line could run, whichever way its conditions fall. One that runs another, such as `sudo` or
 * `sh -c`, is listed and then followed by what it runs. Never throws, and takes time in proportion to the line.
 */
export function parseCommands(line: string, dialect: Dialect = "posix"): SimpleCommand[] {
  const commands: SimpleCommand[] = [];
  // `eval $(eval $(…))` would otherwise be read twice at every level.
  let budget = line.length * MAX_WRAPPERS + 10_000;

  const addScript = (script: string, language: Dialect, directory: string | undefined, depth: number) => {
    budget -= script.length;
    if (budget < 0) return;
    for (const written of new ScriptReader(script, language, directory).commands) {
      written.input ??= printedBy(written.source);
      written.pipedFrom = written.source?.words;
      add(written, depth);
    }
  };
  const add = ({ words, redirects, directory, input, pipedFrom }: SimpleCommand, depth: number) => {
    const command = {
      words,
      redirects,
      ...(directory && { directory }),
      ...(input && { input }),
      ...(pipedFrom && { pipedFrom }),
    };
    commands.push(command);
    for (const inner of depth < MAX_WRAPPERS ? innerCommands(command) : []) {
      if ("script" in inner) addScript(inner.script, inner.dialect, directory, depth + 1);
      else {
        const moved = inner.directory ? within(directory, inner.directory) : directory;
        add({ words: inner.words, redirects: [], directory: moved, input, pipedFrom }, depth + 1);
      }
    }
  };
  addScript(line, dialect, undefined, 0);
  return commands;
}

function printedBy(command: Written | undefined): string | undefined {
  const name = programName(command?.words[0]);
  if (name === "cat") return command?.input;
  if (name !== "echo" && name !== "printf") return undefined;
  const args = command?.words.slice(1).filter((word) => !/^(?:-[neE]+|%s(?:\\n)?)$/.test(word));
  return args?.join(" ").replaceAll("\\n", "\n");
}
