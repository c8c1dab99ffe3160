import type { Trace } from "@tracenote/schema";

const MAX_QUERY_WORDS = 32;
const MAX_WORD = 100;
const NOT_ASCII = /[^\0-\x7f]+/g;
const UNSPACED = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{sc=Thai}]+/gu;

/** All of a trace's text, folded so that a word is a run of ASCII letters, digits and non-ASCII characters. */
export function searchText(trace: Trace): string {
  const { environment, tags = {} } = trace;
  const parts = new Set([trace.id, trace.name, trace.description, trace.input_summary, trace.output_summary]);
  parts.add(environment.framework).add(environment.user).add(environment.branch).add(environment.session_id);
  for (const [name, value] of Object.entries(tags)) parts.add(name).add(value);
  for (const error of trace.errors) parts.add(error.error_type).add(error.message);
  for (const step of trace.steps) {
    parts.add(step.description).add(step.input_preview).add(step.output_preview);
    parts.add(step.error?.message).add(step.llm?.model).add(step.tool?.name);
    for (const file of step.tool?.files ?? []) parts.add(file);
  }
  return fold([...parts].join(" "));
}

/** The words to look for. They hold nothing that any query language treats specially. */
export function queryWords(text: string): string[] {
  return splitWords(fold(text))
    .slice(0, MAX_QUERY_WORDS)
    .map((word) => [...word].slice(0, MAX_WORD).join(""));
}

/** The distinct words of folded text, in lower case. */
export function splitWords(folded: string): string[] {
  return [...new Set(folded.toLowerCase().match(/[a-z0-9\u0080-\uffff]+/g))];
}

function fold(text: string): string {
  return text.replaceAll("\0", " ").replace(NOT_ASCII, (run) =>
    run === "…"
      ? " "
      : run
          .normalize("NFKD")
          .replace(/\p{M}/gu, "")
          .normalize("NFC")
          .toLowerCase()
          .replaceAll("ς", "σ")
          .replace(/(\p{Extended_Pictographic})|[^\p{L}\p{N}]/gu, " $1 ")
          .replace(UNSPACED, overlappingPairs),
  );
}

/** Scripts written without spaces are indexed two characters at a time, so that any part of a sentence is found. */
function overlappingPairs(run: string): string {
  const characters = [...run];
  return ` ${characters.map((character, i) => character + (characters[i + 1] ?? "")).join(" ")} `;
}
