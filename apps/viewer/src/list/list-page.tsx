import type { ServerInfo, TraceList } from "@tracenote/server";
import { parseDuration } from "@tracenote/terminal";
import { ChevronLeft, ChevronRight, ListTree, SearchX } from "lucide-preact";
import { useRef } from "preact/hooks";
import { getJson, type Query } from "../data/api.js";
import { setQuery } from "../data/route.js";
import { useLive } from "../data/use-live.js";
import { plural } from "../ui/format.js";
import { LoadFailure, Loading, Notice } from "../ui/notice.js";
import { useKeys } from "../ui/use-keys.js";
import { useTitle } from "../ui/use-title.js";
import { ListFilters } from "./list-filters.js";
import { TraceTable } from "./trace-table.js";

export function ListPage({ query, mode }: { query: Query; mode: ServerInfo["mode"] }) {
  const { q, status, host, user, range, after, parent_id } = query;
  const filters = { q, status, host, user, after, parent_id };
  const { data, error, loading } = useLive(
    () => getJson<TraceList>("/traces", { ...filters, ...timeRange(range) }),
    [filters, range],
  );
  const results = useRef<HTMLDivElement>(null);
  useTitle("Traces");

  function focusRow(move: number): void {
    const links = [...(results.current?.querySelectorAll<HTMLElement>(".row-link") ?? [])];
    links[Math.max(0, links.indexOf(document.activeElement as HTMLElement) + move)]?.focus();
  }
  useKeys({ j: () => focusRow(1), k: () => focusRow(-1), ArrowDown: () => focusRow(1), ArrowUp: () => focusRow(-1) });

  // Cursors only lead to older traces, so the way back is kept in the history entry.
  const earlierPages: string[] = history.state?.earlierPages ?? [];
  function turnPage(cursor: string | undefined, pages: string[]): void {
    setQuery({ after: cursor }, { state: { earlierPages: pages } });
    results.current?.scrollTo(0, 0);
  }

  const isFiltered = Boolean(range) || Object.values(filters).some(Boolean);
  return (
    <div class="page list-page">
      <h1 class="visually-hidden">Traces</h1>
      <ListFilters query={query} onDone={() => focusRow(0)} />
      <div class="card results" ref={results} aria-busy={loading}>
        {error ? <LoadFailure error={error} /> : !data && <Loading />}
        {data && data.traces.length > 0 && <TraceTable traces={data.traces} />}
        {data?.traces.length === 0 && (loading ? <Loading /> : isFiltered ? <NoMatches /> : <NoTraces mode={mode} />)}
      </div>
      <footer class="pager">
        <span class="muted" role="status">
          {data?.traces.length
            ? `${plural(data.traces.length, "trace")}${after || data.next ? " on this page" : ""}`
            : ""}
        </span>
        {isFiltered && <a href="/traces">Clear filters</a>}
        <button
          type="button"
          class="button"
          disabled={!after || loading}
          onClick={() => turnPage(earlierPages.at(-1), earlierPages.slice(0, -1))}
        >
          <ChevronLeft size={14} />
          Newer
        </button>
        <button
          type="button"
          class="button"
          disabled={!data?.next || loading}
          onClick={() => turnPage(data?.next, [...earlierPages, after ?? ""])}
        >
          Older
          <ChevronRight size={14} />
        </button>
      </footer>
    </div>
  );
}

/** `range` is an age such as `7d`, or one local day such as `2026-12-21`. */
function timeRange(range = ""): Query {
  const age = parseDuration(range);
  if (age !== undefined) return { since: new Date(Date.now() - age).toISOString() };
  const start = new Date(`${range}T00:00`);
  if (!range || Number.isNaN(start.getTime())) return {};
  return { since: start.toISOString(), until: new Date(start.setDate(start.getDate() + 1)).toISOString() };
}

function NoMatches() {
  return (
    <Notice icon={SearchX} title="No traces match">
      <p>Search looks for the beginnings of words, and every word must be there.</p>
      <a class="button" href="/traces">
        Show all traces
      </a>
    </Notice>
  );
}

function NoTraces({ mode }: Pick<ServerInfo, "mode">) {
  return (
    <Notice icon={ListTree} title="No traces yet">
      {mode === "local" ? (
        <>
          <p>Run this in a repo, then use your coding agent there as usual.</p>
          <pre>tracenote init</pre>
          <p>Or bring in the sessions that you already have.</p>
          <pre>tracenote import history</pre>
        </>
      ) : (
        <>
          <p>Give each sender this server's address and an ingest key.</p>
          <pre>{`TRACENOTE_ENDPOINT=${location.origin}\nTRACENOTE_AGENT_ID=<agent>\nTRACENOTE_AGENT_SECRET=<key>`}</pre>
        </>
      )}
      <p>Traces appear here as they are recorded.</p>
    </Notice>
  );
}
