import type { TraceDetail, TraceList } from "@tracenote/server";
import { ListTree, SearchX } from "lucide-preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { getJson, type Query } from "../data/api.js";
import { route, setQuery, traceHref } from "../data/route.js";
import { useLive } from "../data/use-live.js";
import { LoadFailure, Loading, Notice } from "../ui/notice.js";
import { traceTitle } from "../ui/trace-title.js";
import { useTitle } from "../ui/use-title.js";
import type { StepLinks } from "./findings.js";
import { OverviewPanel } from "./overview-panel.js";
import { StepPanel } from "./step-panel.js";
import { buildStepTree, type StepNode } from "./step-tree.js";
import { TraceHeader } from "./trace-header.js";
import { Waterfall } from "./waterfall.js";

/** Browsers limit how often the address may change, and an arrow key held down is faster. */
const ADDRESS_DELAY_MS = 150;

export function TracePage({ id, query }: { id: string; query: Query }) {
  const { data, error } = useLive(() => getJson<TraceDetail>(traceHref(id)), [id], { trace: id, maxAgeMs: 600_000 });
  const nested = useLive(() => getJson<TraceList>("/traces", { parent_id: id, limit: "20" }), [id], { everyMs: 3000 });
  useTitle(data ? traceTitle(data.trace) : "Trace");

  if (error?.status === 404) {
    return (
      <Notice icon={SearchX} title="There is no such trace">
        <p>It may have been deleted, or not have arrived yet. It will appear here if it does.</p>
        <a class="button" href="/traces">
          Show all traces
        </a>
      </Notice>
    );
  }
  if (error) return <LoadFailure error={error} />;
  return data ? <TraceView detail={data} nested={nested.data} firstStep={query.step} /> : <Loading />;
}

function TraceView({
  detail,
  nested,
  firstStep,
}: {
  detail: TraceDetail;
  nested: TraceList | undefined;
  firstStep: string | undefined;
}) {
  const { trace, review } = detail;
  const nodes = useMemo(() => buildStepTree(trace, detail.step_costs), [trace, detail.step_costs]);
  const byId = useMemo(() => new Map(nodes.map((node) => [node.step.id, node])), [nodes]);
  const flagged = useMemo(() => new Set(review.findings.flatMap(({ steps }) => steps)), [review]);

  // A newer version of the trace may put the step elsewhere, and a careless sender may use one id twice.
  const [choice, setChoice] = useState<{ id?: string | undefined; index?: number | undefined }>({ id: firstStep });
  const select = (node: StepNode | undefined) => setChoice({ id: node?.step.id, index: node?.index });
  const selected =
    choice.id === undefined
      ? undefined
      : (nodes.find(({ index, step }) => index === choice.index && step.id === choice.id) ?? byId.get(choice.id));
  useEffect(() => {
    const { path } = route.get();
    const timer = setTimeout(
      () => route.get().path === path && setQuery({ step: choice.id }, { replace: true }),
      ADDRESS_DELAY_MS,
    );
    return () => clearTimeout(timer);
  }, [choice.id]);

  const steps: StepLinks = { numberOf: (id) => (byId.get(id)?.index ?? 0) + 1, open: (id) => select(byId.get(id)) };
  return (
    <div class="trace-page">
      <TraceHeader detail={detail} />
      {nodes.length > 0 ? (
        <Waterfall
          nodes={nodes}
          flagged={flagged}
          isRunning={trace.status === "running"}
          selected={selected}
          onSelect={select}
        />
      ) : (
        <Notice icon={ListTree} title="No steps">
          <p>This trace was recorded as a whole, with no model or tool calls in it.</p>
        </Notice>
      )}
      <aside class="panel" key={selected?.index} aria-label={selected ? "Step" : "Overview"}>
        {selected ? (
          <StepPanel node={selected} findings={review.findings} steps={steps} onClose={() => select(undefined)} />
        ) : (
          <OverviewPanel detail={detail} nested={nested} steps={steps} />
        )}
      </aside>
    </div>
  );
}
