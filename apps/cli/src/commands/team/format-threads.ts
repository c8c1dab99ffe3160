import { printableLine } from "@tracenote/redact";
import type { Claim, Thread, ThreadStatus } from "@tracenote/schema";
import { type Column, formatAge, formatTable, formatTime, screenOf, type Tone } from "@tracenote/terminal";

const TONES: Partial<Record<ThreadStatus, Tone>> = { open: "green", stuck: "red", stale: "dim", expired: "dim" };

export const statusTone = ({ status }: { status: ThreadStatus }) => TONES[status];
export const shortId = (id = "") => (/^[0-9a-f]{8}/.test(id) ? id.slice(0, 8) : id);
export const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function someFiles(files: readonly string[], shown = 1): string | undefined {
  return files.slice(0, shown).join(", ") + (files.length > shown ? ` +${files.length - shown}` : "") || undefined;
}

const COLUMNS: Column<Thread>[] = [
  { head: "ID", cell: ({ id }) => shortId(id), tone: () => "cyan" },
  { head: "ACTIVE", cell: ({ last_activity_at }) => formatAge(last_activity_at) },
  { head: "USER", cell: ({ user }) => user },
  { head: "HOST", cell: ({ tool }) => tool },
  { head: "STATUS", cell: ({ status }) => status, tone: statusTone },
  { head: "BRANCH", cell: ({ branch }) => branch },
  { head: "EDITED", cell: ({ files_touched }) => someFiles(files_touched) },
  { head: "TASK", cell: ({ prompts, narrative }) => prompts[0] ?? narrative },
];

export const formatThreads = (threads: readonly Thread[]) => formatTable(threads, COLUMNS, screenOf());

/** All that one thread says. */
export function formatThread(thread: Thread): string {
  const { paint } = screenOf();
  const { id, user, tool, branch, status, last_activity_at } = thread;
  const failures = thread.failed_approaches.map(
    ({ description, error, count, resolved }) =>
      `${description}: ${error}${count > 1 ? ` (${count} times)` : ""}${resolved ? " (then worked)" : ""}`,
  );
  const fields = {
    Asked: thread.prompts,
    Edited: [someFiles(thread.files_touched, 20)],
    Outcome: [thread.narrative],
    Failed: failures,
    Note: [thread.note],
    Resumes: thread.resume_chain.map((link) => [shortId(link.thread_id), link.user, link.tool].join(" ")),
  };
  const about = printableLine([user, tool, branch, formatAge(last_activity_at)].filter(Boolean).join(", "));
  const lines = Object.entries(fields).flatMap(([name, texts]) =>
    texts.flatMap((text, i) => (text ? paint("dim", (i === 0 ? name : "").padEnd(9)) + printableLine(text) : [])),
  );
  return [`${paint("cyan", id)}  ${paint(statusTone(thread), status)}  ${about}`, ...lines].join("\n");
}

export function formatClaims(claims: readonly Claim[]): string {
  const columns: Column<Claim>[] = [
    { head: "CLAIM", cell: ({ id }) => shortId(id), tone: () => "cyan" },
    { head: "USER", cell: ({ user }) => user },
    { head: "UNTIL", cell: ({ expires_at }) => formatTime(expires_at) },
    { head: "PATHS", cell: ({ paths }) => someFiles(paths, 4) },
    { head: "NOTE", cell: ({ note }) => note },
  ];
  return formatTable(claims, columns, screenOf());
}
