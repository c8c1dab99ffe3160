import { type Config, repoPath } from "@tracenote/connector";
import type { AgentEvent, ToolKind } from "@tracenote/schema";
import type { AuditEntry, StickyThread } from "../read/formats.js";
import type { Cleaner } from "./cleaner.js";

/** One session's audit lines, oldest first. */
export interface AuditedSession {
  id: string;
  entries: AuditEntry[];
  thread?: StickyThread;
}

export interface Place {
  root: string;
  previews: Config["previews"];
}

const KINDS: [RegExp, ToolKind][] = [
  [/^(?:edit|multiedit|write|create|notebookedit|apply_patch)$/i, "edit"],
  [/^(?:read|view)$/i, "read"],
  [/^(?:bash|shell|powershell)$/i, "shell"],
  [/^(?:grep|glob)$/i, "search"],
  [/^(?:task|agent)$/i, "agent"],
];

/** Groups the lines by session. A line that is in two copies of a log counts once; one that a log repeats, twice. */
export function groupSessions(audits: readonly AuditEntry[][], threads: readonly StickyThread[]): AuditedSession[] {
  const distinct = new Map<string, AuditEntry>();
  for (const log of audits) {
    const repeats = new Map<string, number>();
    for (const entry of log) {
      const key = JSON.stringify(entry);
      repeats.set(key, (repeats.get(key) ?? 0) + 1);
      distinct.set(`${repeats.get(key)} ${key}`, entry);
    }
  }
  const threadOf = new Map(threads.map((thread) => [thread.session_id, thread]));
  const sessions = new Map<string, AuditedSession>();
  for (const entry of [...distinct.values()].sort((a, b) => a.ts - b.ts)) {
    const isNamed = entry.session_id && entry.session_id !== "unknown";
    const id = (isNamed && entry.session_id) || `${entry.user} ${new Date(entry.ts).toISOString().slice(0, 10)}`;
    const session = sessions.get(id) ?? { id, entries: [], thread: threadOf.get(id) };
    session.entries.push(entry);
    sessions.set(id, session);
  }
  return [...sessions.values()];
}

/** A session as journal events; none if its lines tell only of Sticky Note's own doings. */
export function toEvents({ id, entries, thread }: AuditedSession, place: Place, clean: Cleaner): AgentEvent[] {
  const events = entries.flatMap((entry) => eventOf(entry, place, clean) ?? []);
  const at = events[0]?.at;
  if (at === undefined) return [];
  const shownRoot = clean.text(place.root, 4096);
  return [
    {
      type: "context",
      at,
      host: "sticky-note",
      framework: clean.text(thread?.tool || "unknown", 200),
      session_id: clean.text(id, 200),
      cwd: shownRoot,
      repo: shownRoot,
      branch: clean.text(thread?.branch, 300) || undefined,
      imported: true,
      previews: place.previews,
      // With no git folder, no thread is derived from it: the session is someone's old one, and has its own.
      local: { root: place.root, checkout: place.root },
    },
    { type: "identity", at, user: clean.text(entries[0]?.user || "unknown", 200) },
    ...events,
  ];
}

function eventOf(entry: AuditEntry, { root, previews }: Place, clean: Cleaner): AgentEvent | undefined {
  const at = entry.ts;
  const name = clean.text(entry.tool || "unknown", 200);
  const files = entry.file ? [clean.text(repoPath(entry.file, root), 1000)] : [];
  const tool = { name, files, kind: KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? "other" };
  switch (entry.type) {
    case "session_start":
    case "session_end":
      return { type: entry.type, at };
    case "user_prompt":
      return { type: "prompt", at, prompt: clean.text(entry.prompt, 10_000) };
    case "tool_use":
      return { type: "tool_end", at, tool, input: files[0], status: "ok" };
    case "error":
      return entry.tool
        ? { type: "tool_end", at, tool, status: "error", output: clean.text(entry.error, previews.output) }
        : {
            type: "error",
            at,
            error: { error_type: "Error", message: clean.text(entry.error, 2000), recoverable: true },
          };
    default:
      return undefined;
  }
}
