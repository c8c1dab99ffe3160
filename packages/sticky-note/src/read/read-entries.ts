import { isUtf8 } from "node:buffer";
import { salvageJson } from "@tracenote/connector";
import { decodeText } from "@tracenote/state";
import type * as z from "zod";
import {
  type AuditEntry,
  auditEntrySchema,
  claimSchema,
  type StickyClaim,
  type StickyThread,
  threadSchema,
} from "./formats.js";
import type { Problem, SourceFile } from "./source-file.js";

/** All that could be read. The same entry may be there twice, from two copies. */
export interface Entries {
  threads: StickyThread[];
  claims: (StickyClaim & { file: string })[];
  /** One list for each file. */
  audits: AuditEntry[][];
  settings: Record<string, unknown>;
  problems: Problem[];
}

type Report = (message: string, line?: number) => void;

const LATEST_VERSION = 3;
const CONFLICT_MARK = /^(?:<{7}|\|{7}|={7}|>{7})(?: |$)/;

export function readEntries(files: readonly SourceFile[]): Entries {
  const entries: Entries = { threads: [], claims: [], audits: [], settings: {}, problems: [] };
  for (const { label, kind, bytes } of files) {
    const seen = new Set<string>();
    const report: Report = (message, line) => {
      if (!seen.has(`${line} ${message}`)) entries.problems.push({ file: label, line, message });
      seen.add(`${line} ${message}`);
    };
    const decoded = decodeText(bytes);
    if (decoded.includes("\ufffd") && !isUtf8(bytes)) {
      report("Some characters are lost, since it is not in UTF-8 or UTF-16.");
    }
    const lines = decoded.split(/\r\n|\r|\n/);
    if (kind === "audit") entries.audits.push(readAudit(lines, report));
    else {
      for (const text of sidesOf(lines)) {
        const document = readDocument(text, report);
        if (kind === "settings") entries.settings = { ...document, ...entries.settings };
        else if (isKnownFormat(document, report)) {
          for (const thread of readList(document, "threads", threadSchema, report)) entries.threads.push(thread);
          for (const claim of readList(document, "claims", claimSchema, report))
            entries.claims.push({ ...claim, file: label });
        }
      }
    }
  }
  return entries;
}

/** Without Sticky Note's merge driver, a pull leaves conflict marks in the file. Each side holds threads of its own. */
function sidesOf(lines: readonly string[]): string[] {
  if (!lines.some((line) => CONFLICT_MARK.test(line))) return [lines.join("\n")];
  return ["<", "="].map((wanted) => {
    let side = ">";
    const kept = lines.map((line) => {
      if (!CONFLICT_MARK.test(line)) return side === ">" || side === wanted ? line : "";
      side = line.charAt(0);
      return "";
    });
    return kept.join("\n");
  });
}

/** As much of a JSON object as can be read, even past a mistake. */
function readDocument(text: string, report: Report): Record<string, unknown> {
  try {
    const { value, mistake } = salvageJson(text);
    if (mistake) report(`${mistake.message} What follows may be missing.`, mistake.line);
    return value;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    report("It is nested too deeply to read.");
    return {};
  }
}

function isKnownFormat(document: Record<string, unknown>, report: Report): boolean {
  const version = typeof document.version === "object" ? 0 : Number.parseInt(String(document.version), 10);
  if (version > LATEST_VERSION)
    report(`It is in version ${version} of Sticky Note's format, which Tracenote does not know.`);
  else if (!("threads" in document || "claims" in document)) report('It has no "threads" or "claims".');
  else return true;
  return false;
}

function readList<Entry>(
  document: Record<string, unknown>,
  name: string,
  schema: z.ZodType<Entry>,
  report: Report,
): Entry[] {
  const list = document[name] ?? [];
  if (!Array.isArray(list)) {
    report(`"${name}" must be a list.`);
    return [];
  }
  return list.flatMap((item, index) => {
    if (item === null) return [];
    const { data, error } = schema.safeParse(item);
    if (error) report(`Entry ${index + 1} of "${name}" is left out: ${explain(error)}.`);
    return error ? [] : [data];
  });
}

function readAudit(lines: readonly string[], report: Report): AuditEntry[] {
  return lines.flatMap((line, index) => {
    // A file that was joined from others has a byte-order mark on later lines too, which `trim` removes.
    const text = line.trim();
    if (!text || CONFLICT_MARK.test(text)) return [];
    const value = parseLine(text);
    if (value === undefined) {
      if (!/^(?:\/\/|\/\*.*\*\/$)/.test(text)) report("This line is left out: it is not valid JSON.", index + 1);
      return [];
    }
    const { data, error } = auditEntrySchema.safeParse(value);
    if (error) report(`This line is left out: ${explain(error)}.`, index + 1);
    return data ?? [];
  });
}

/** The strict parser goes first, since it is many times faster. */
function parseLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    let isSound = text.startsWith("{");
    const value = readDocument(text, () => {
      isSound = false;
    });
    return isSound ? value : undefined;
  }
}

/** Never quotes the value, which may be a secret. */
function explain({ issues: [issue] }: z.ZodError): string {
  const field = issue?.path.length ? `"${issue.path.join(".")}"` : "it";
  if (issue?.code === "too_small") return `${field} is empty`;
  if (issue?.code !== "invalid_type") return `${field} is ${issue?.message}`;
  const kinds: Record<string, string> = { string: "text", array: "a list", object: "an object" };
  return `${field} must be ${kinds[issue.expected] ?? issue.expected}`;
}
