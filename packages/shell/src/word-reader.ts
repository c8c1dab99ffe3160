import type { Dialect } from "./simple-command.js";

/** What a word can ask of the script around it. */
export interface Surroundings {
  dialect: Dialect;
  variables: Map<string, string>;
  /** Reads commands from the reader's position to just after the `)` that closes them. */
  readSubstitution(): void;
  readScript(text: string): void;
}

const PLAIN = /[^\s;&|()<>'"`$\\]+/y;
const PLAIN_IN_QUOTES = /[^"`$\\]+/y;
const VARIABLE = /\$(?:(\w+)|\{(\w+)\})/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

/** A position in a script, and the quoting rules that turn its text into words. */
export class WordReader {
  at = 0;
  readonly text: string;
  private readonly around: Surroundings;
  private readonly escape: string;

  constructor(text: string, around: Surroundings) {
    this.text = text;
    this.around = around;
    this.escape = around.dialect === "posix" ? "\\" : "`";
  }

  isAt(text: string): boolean {
    return this.text.startsWith(text, this.at);
  }

  /** Moves past a text, if it is next. */
  skip(text: string): boolean {
    if (!this.isAt(text)) return false;
    this.at += text.length;
    return true;
  }

  /** Moves past a sticky pattern, if it is next. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** The text before the next `end`, or all that is left. Moves past both. */
  until(end: string): string {
    const found = this.text.indexOf(end, this.at);
    const part = this.text.slice(this.at, found < 0 ? undefined : found);
    this.at = found < 0 ? this.text.length : found + end.length;
    return part;
  }

  word(): string {
    let word = "";
    for (;;) {
      word += this.take(PLAIN)?.[0] ?? "";
      const char = this.text[this.at];
      if (char === undefined || !"'\"`$\\".includes(char)) return word;
      if (char === this.escape) word += this.escaped();
      else if (char === "'" || char === '"') {
        this.at++;
        word += char === "'" ? this.until("'") : this.quoted('"');
      } else if (char === "$" && this.text[this.at + 1] === "'") word += this.ansiQuoted();
      else word += this.expansion();
    }
  }

  /** Text in which only escapes and expansions count: up to a closing quote, or else a here-document's whole body. */
  quoted(end?: '"'): string {
    let word = "";
    for (;;) {
      word += this.take(PLAIN_IN_QUOTES)?.[0] ?? "";
      const char = this.text[this.at];
      if (char === undefined) return word;
      if (char === end) {
        this.at++;
        return word;
      }
      const escapes = char === this.escape && (char === "`" || '"`$\\\r\n'.includes(this.text[this.at + 1] ?? " "));
      word += escapes ? this.escaped() : this.expansion();
    }
  }

  /** Moves past the `))` of arithmetic, in which `>` and `<<` are not redirects. */
  skipArithmetic(): void {
    for (let open = 0; this.at < this.text.length; ) {
      const char = this.text[this.at++];
      if (char === "(") open++;
      else if (char === ")" && --open === 0) return;
    }
  }

  private escaped(): string {
    this.at++;
    if (this.take(/\r?\n/y)) return "";
    return this.at < this.text.length ? (this.text[this.at++] as string) : "";
  }

  private ansiQuoted(): string {
    this.at += 2;
    return this.escapedUntil("'", (char) => ESCAPES[char] ?? char);
  }

  private escapedUntil(end: string, decode: (char: string) => string): string {
    let word = "";
    while (this.at < this.text.length) {
      const char = this.text[this.at++];
      if (char === end) break;
      word += char === "\\" ? decode(this.text[this.at++] ?? "") : char;
    }
    return word;
  }

  /** Anything else that is next is taken as one plain character. */
  private expansion(): string {
    const start = this.at;
    const variable = this.take(VARIABLE);
    if (variable) return this.around.variables.get(variable[1] ?? variable[2] ?? "") ?? variable[0];
    if (this.take(/\$(?=\(\()/y)) this.skipArithmetic();
    else if (this.take(/\$\(/y)) this.around.readSubstitution();
    else if (this.take(/\$\{[^}$`]*\}/y)) return this.text.slice(start, this.at);
    else if (this.text[this.at++] === "`")
      this.around.readScript(this.escapedUntil("`", (char) => ("`$\\".includes(char) ? char : `\\${char}`)));
    return this.text.slice(start, this.at);
  }
}
