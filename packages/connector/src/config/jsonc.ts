import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";

export interface ParsedJsonc {
  /** As much as could be read, even past a mistake. */
  tree?: Node;
  mistake?: { line: number; message: string };
}

const MISTAKES: Record<string, string> = {
  CommaExpected: "a comma is missing",
  ColonExpected: "a colon is missing",
  ValueExpected: "a value is missing",
  PropertyNameExpected: "a key in double quotes is expected",
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  EndOfFileExpected: "there is text after the last brace",
  UnexpectedEndOfString: "a string is not closed",
  InvalidEscapeCharacter: "a backslash in a string must be doubled",
  InvalidSymbol: "keys and text need straight double quotes",
};

/** JSON as people write it, with comments and trailing commas. An empty file has neither tree nor mistake. */
export function parseJsonc(text: string): ParsedJsonc {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  const conflict = first ? text.search(/^<{7} /m) : -1;
  if (conflict >= 0)
    return { tree, mistake: { line: lineAt(text, conflict), message: "This is a merge conflict; resolve it." } };
  if (first) {
    const code = printParseErrorCode(first.error);
    return {
      tree,
      mistake: { line: lineAt(text, first.offset), message: `This is not valid JSON: ${MISTAKES[code] ?? code}.` },
    };
  }
  if (tree && tree.type !== "object")
    return { mistake: { line: 1, message: "This must be a JSON object, in braces." } };
  return { tree };
}

/** As much of a JSON object as can be read, even past a mistake. */
export function salvageJson(text: string): { value: Record<string, unknown>; mistake?: ParsedJsonc["mistake"] } {
  const { tree, mistake } = parseJsonc(text);
  return { value: tree?.type === "object" ? getNodeValue(tree) : {}, mistake };
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}
