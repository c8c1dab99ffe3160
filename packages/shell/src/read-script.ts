import { ASSIGNMENT } from "./inner-commands.js";
import { isAmong } from "./is-among.js";
import { type Dialect, programName, type SimpleCommand, within } from "./simple-command.js";
import { type Surroundings, WordReader } from "./word-reader.js";

/** A command as written, before what it runs in its turn is looked into. */
export interface Written extends SimpleCommand {
  source?: Written;
}

interface Place {
  directory?: string;
  previous?: string;
}

const MAX_DEPTH = 24;
const MAX_KEPT_LENGTH = 1024;
const BLANKS = { posix: /(?:[^\S\n]|\\\r?\n)+/y, powershell: /(?:[^\S\n]|`\r?\n)+/y };
const REDIRECT = /\d{0,2}(<<<|<<-|<<|&>>|&>|>>|>\||>&|<&|<>|>|<)(?!\()/y;
const SEPARATOR = /&&|\|\||\|&|;;&?|;&|[;&|\n()]/y;
const KEYWORDS = "if then elif else fi while until do done esac ! { }";

/** Splits a script into commands. It is lenient: text that a shell would refuse still gives its best reading. */
export class ScriptReader implements Surroundings {
  readonly dialect: Dialect;
  readonly variables = new Map<string, string>();
  readonly commands: Written[] = [];
  private reader: WordReader;
  private place: Place;
  private depth = 0;
  /** Their bodies start on the next line. */
  private heredocs: { command: Written; end: string; expands: boolean; indented: boolean }[] = [];

  constructor(text: string, dialect: Dialect, directory: string | undefined) {
    this.dialect = dialect;
    this.place = { directory };
    this.reader = new WordReader(text, this);
    this.readList(false);
  }

  readSubstitution(): void {
    this.nested(() => this.readList(true));
  }

  readScript(text: string): void {
    this.nested(() => this.readList(false), text);
  }

  private nested(read: () => void, text?: string): void {
    if (this.depth >= MAX_DEPTH) return;
    const { reader, place, heredocs } = this;
    this.depth++;
    this.heredocs = [];
    if (text !== undefined) this.reader = new WordReader(text, this);
    read();
    this.depth--;
    Object.assign(this, { reader, place, heredocs });
  }

  private readList(closes: boolean): void {
    const { reader } = this;
    const subshells: Place[] = [];
    let pipedFrom: Written | undefined;
    let cases = 0;
    let inPattern = false;
    while (reader.at < reader.text.length) {
      const { command, keyword } = this.readCommand(inPattern);
      if (keyword === "case") cases++;
      if (keyword === "esac" && cases > 0) cases--;
      if (keyword) inPattern = keyword === "case";
      if (command) this.commands.push(Object.assign(command, { source: pipedFrom }));

      const separator = reader.take(SEPARATOR)?.[0];
      if (separator === "|" || separator === "|&") pipedFrom = command;
      else if (command) pipedFrom = undefined;
      if (command && !pipedFrom && separator !== "&") this.follow(command);
      if (separator === "\n") this.readHeredocs();
      else if (inPattern) inPattern = separator !== ")";
      else if (separator === "(") subshells.push(this.place);
      else if (separator === ")" && subshells.length > 0) this.place = subshells.pop() as Place;
      else if (separator === ")" && closes) return;
      else if (cases > 0 && separator?.[0] === ";" && separator !== ";") inPattern = true;
    }
  }

  /** Reads up to the next separator. */
  private readCommand(inPattern: boolean): { command?: Written; keyword?: "case" | "esac" } {
    const { reader } = this;
    const command: Written = { words: [], redirects: [], directory: this.place.directory };
    const { words } = command;
    const assignments: string[] = [];
    let keyword: "case" | "esac" | undefined;
    let isHeader = inPattern;
    for (;;) {
      reader.take(BLANKS[this.dialect]);
      if (reader.isAt("#")) reader.take(/#[^\n]*/y);
      const start = reader.at;
      if (reader.isAt("((")) reader.skipArithmetic();
      else if (reader.skip("<(") || reader.skip(">(")) {
        this.readSubstitution();
        words.push("/dev/fd/63");
      } else if (!this.readRedirect(command)) {
        const word = reader.word();
        if (reader.at === start) break;
        const source = reader.text.slice(start, reader.at);
        const isFirst = words.length === 0;
        if (isFirst && (source === "case" || source === "esac")) {
          keyword = source;
          isHeader = source === "case";
        } else if (isHeader) this.variables.delete(word);
        else if (
          source.includes("=") &&
          ASSIGNMENT.test(source) &&
          (isFirst || isAmong(words[0], "export local declare"))
        ) {
          if (reader.skip("(")) this.skipWordsUntil(/\)/y);
          else assignments.push(word);
          if (!isFirst) words.push(word);
        } else if (!isFirst) words.push(...expandBraces(word, source));
        else if (source === "[[") this.skipWordsUntil(/\]\]/y);
        else if (source === "for" || source === "select") isHeader = true;
        else if (source === "function") reader.take(/\s+[\w:.-]+(?:\s*\(\))?/y);
        // A word before `()` is the name of a new function.
        else if (!isAmong(source, KEYWORDS) && (this.dialect !== "posix" || !(reader.skip("()") || reader.skip(" ()"))))
          words.push(word);
      }
    }
    if (words.length === 0 || words[0] === "export") for (const assignment of assignments) this.assign(assignment);
    return { command: words.length + command.redirects.length > 0 ? command : undefined, keyword };
  }

  /** For a test or an array, whose words are not a command but may hold substitutions. */
  private skipWordsUntil(end: RegExp): void {
    const { reader } = this;
    while (reader.at < reader.text.length && !reader.take(end)) {
      const start = reader.at;
      reader.word();
      if (reader.at === start) reader.at++;
    }
  }

  private readRedirect(command: Written): boolean {
    const { reader } = this;
    const op = reader.take(REDIRECT)?.[1];
    if (!op) return false;
    reader.take(BLANKS[this.dialect]);
    const start = reader.at;
    const target = reader.word();
    command.redirects.push({ op, target });
    if (op === "<<<") command.input = target;
    else if (op.startsWith("<<")) {
      const expands = reader.text.slice(start, reader.at) === target;
      this.heredocs.push({ command, end: target, expands, indented: op === "<<-" });
    }
    return true;
  }

  private readHeredocs(): void {
    const { reader } = this;
    for (const { command, end, expands, indented } of this.heredocs.splice(0)) {
      let body = "";
      while (reader.at < reader.text.length) {
        const start = reader.at;
        const whole = reader.until("\n");
        const line = (indented ? whole.replace(/^\t+/, "") : whole).replace(/\r$/, "");
        if (line === end) break;
        // Bash lets the bracket of `$(cat <<END` follow the end word on its line.
        if (this.depth > 0 && line.startsWith(`${end})`)) {
          reader.at = start + whole.indexOf(end) + end.length;
          break;
        }
        body += `${line}\n`;
      }
      command.input = body;
      if (expands) this.nested(() => Object.assign(command, { input: this.reader.quoted() }), body);
    }
  }

  private assign(assignment: string): void {
    const [, name = "", adds, value = ""] = /^(\w+)(\+?)=(.*)/s.exec(assignment) ?? [];
    if (adds || value.length > MAX_KEPT_LENGTH || /[\s`(]/.test(value)) this.variables.delete(name);
    else this.variables.set(name, value);
  }

  private follow({ words }: Written): void {
    if (!isAmong(programName(words[0]), "cd pushd popd chdir set-location")) return;
    const target = words.slice(1).find((word) => word === "-" || word[0] !== "-");
    const { directory, previous } = this.place;
    const next = target === "-" || words[0] === "popd" ? previous : within(directory, target ?? "~");
    this.place = { directory: next && next.length > MAX_KEPT_LENGTH ? "$PWD" : next, previous: directory };
  }
}

/** `src/{a,b}.ts`, for one list in a word without quotes. */
function expandBraces(word: string, source: string): string[] {
  if (word !== source || word.length > MAX_KEPT_LENGTH || !word.includes("{")) return [word];
  const [, before, list, after] = /^([^{}$]*)\{([^{}]*)\}([^{}]*)$/.exec(word) ?? [];
  return list?.includes(",") ? list.split(",").map((item) => `${before}${item}${after}`) : [word];
}
