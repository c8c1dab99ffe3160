import { hostNamed } from "@tracenote/connector";
import type { Trace } from "@tracenote/schema";
import type { ListEntry, ListQuery, TraceReader } from "@tracenote/store";
import {
  type Column,
  formatDuration,
  formatJson,
  formatTable,
  formatTime,
  parseTime,
  screenOf,
  UserError,
} from "@tracenote/terminal";
import { openIndex } from "../../local-store.js";
import { formatCount, toneOf } from "./format-values.js";

interface Flags extends Partial<Record<"text" | "host" | "user" | "since" | "until" | "limit", string>> {
  status?: Trace["status"];
  json?: boolean;
}

const TERMINAL_ROWS = 30;
const PAGE = 200;

export async function list(words: string[], { json, limit, ...flags }: Flags): Promise<void> {
  const screen = screenOf();
  if (limit !== undefined && !/^[1-9]\d*$/.test(limit))
    throw new UserError(`--limit is "${limit}"; use a whole number above 0.`);
  const count = Number(limit ?? (screen.isTerminal && !json ? TERMINAL_ROWS : Number.POSITIVE_INFINITY));
  const query: ListQuery = {
    ...flags,
    text: [...words, flags.text ?? ""].join(" ").trim() || undefined,
    host: hostNamed(flags.host)?.framework ?? flags.host,
    since: flags.since && parseTime(flags.since),
    until: flags.until && parseTime(flags.until),
  };

  const store = await openIndex();
  const { entries, hasMore } = await readPages(store, query, count);
  const ids = json ? [] : await shortIds(store, entries);
  await store.close();

  if (json) console.log(formatJson(entries.map(({ trace }) => trace)));
  else if (entries.length > 0)
    console.log(
      formatTable(
        entries.map((entry, i) => ({ ...entry, id: ids[i] })),
        COLUMNS,
        screen,
      ),
    );
  else if (Object.values(query).some(Boolean)) console.error("No trace matches.");
  else
    console.error(
      "Nothing has been recorded yet. Run `tracenote init` in a repo and work with your agent there,\nor bring in the sessions that you already have with `tracenote import history`.",
    );
  if (hasMore && limit === undefined) console.error(screen.paint("dim", "There are more; use --limit or a filter."));
}

const COLUMNS: Column<ListEntry & { id?: string }>[] = [
  { head: "ID", cell: ({ id }) => id, tone: () => "cyan" },
  { head: "STARTED", cell: ({ trace }) => formatTime(trace.current_datetime) },
  { head: "HOST", cell: ({ trace }) => trace.environment.framework },
  { head: "STATUS", cell: ({ trace }) => trace.status, tone: ({ trace }) => toneOf(trace.status) },
  { head: "TIME", cell: ({ trace }) => formatDuration(trace.duration * 1000), alignRight: true },
  { head: "STEPS", cell: ({ stepCount }) => stepCount, alignRight: true },
  {
    head: "ERRORS",
    cell: ({ trace }) => trace.errors.length,
    alignRight: true,
    tone: ({ trace }) => (trace.errors.length ? "red" : "dim"),
  },
  { head: "TOKENS", cell: ({ trace }) => formatCount(trace.llm_usage?.total_tokens), alignRight: true },
  { head: "NAME", cell: ({ trace }) => (trace.environment.session_id && trace.input_summary) || trace.name },
];

async function readPages(store: TraceReader, query: ListQuery, count: number) {
  const entries: ListEntry[] = [];
  let after: string | undefined;
  do {
    const page = await store.list({ ...query, after, limit: Math.min(PAGE, count - entries.length) });
    entries.push(...page.entries);
    after = page.next;
  } while (after && entries.length < count);
  return { entries, hasMore: after !== undefined };
}

/** Eight characters where that is enough for `show`, else the whole id. */
function shortIds(store: TraceReader, entries: ListEntry[]): Promise<string[]> {
  return Promise.all(
    entries.map(async ({ trace: { id } }) =>
      /^[0-9a-f]{8}/.test(id) && (await store.findIds(id.slice(0, 8), 2)).length === 1 ? id.slice(0, 8) : id,
    ),
  );
}
