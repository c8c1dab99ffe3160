import type { Trace } from "@tracenote/schema";
import type { TraceDetail, TraceList } from "@tracenote/server";
import { formatDuration } from "@tracenote/terminal";
import { FileText, Pencil } from "lucide-preact";
import { traceHref, withQuery } from "../data/route.js";
import { StatusIcon } from "../ui/badges.js";
import { formatCompact, plural, totalTokens } from "../ui/format.js";
import { ErrorBox, Facts, OtherFields, Preview, Section } from "../ui/panel-parts.js";
import { Findings, type StepLinks } from "./findings.js";

const MAX_FILES = 50;
const MAX_ERRORS = 5;
const KNOWN =
  "schema_version id parent_id name description current_datetime duration status input_summary output_summary steps errors llm_usage environment tags".split(
    " ",
  );
const IN_HEADER = ["framework", "user", "branch"];

export function OverviewPanel({
  detail,
  nested,
  steps,
}: {
  detail: TraceDetail;
  nested: TraceList | undefined;
  steps: StepLinks;
}) {
  const { trace, review } = detail;
  const models = trace.llm_usage?.by_model ?? [];
  const environment = Object.entries(trace.environment).filter(([name]) => !IN_HEADER.includes(name));
  const facts = [...environment, ...Object.entries(trace.tags ?? {})].map(([name, value]): [string, string] => [
    name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "),
    typeof value === "string" ? value : JSON.stringify(value),
  ]);
  return (
    <>
      <header class="panel-head">
        <h2>Overview</h2>
      </header>
      <Section title="Review" aside={<span class="muted">By fixed rules, with no model</span>}>
        {review.findings.length > 0 ? (
          <Findings findings={review.findings} steps={steps} />
        ) : (
          <p class="muted">
            {review.verdict === "running"
              ? "Nothing so far. How the work ended is judged once it has."
              : "No failing last command, false claim, loop, untested edit or cut-off was found."}
          </p>
        )}
      </Section>
      <Preview title="Input" text={trace.input_summary} isProse />
      <Preview title="Output" text={trace.output_summary} isProse />
      {nested && nested.traces.length > 0 && <NestedTraces parentId={trace.id} nested={nested} />}
      <Files trace={trace} steps={steps} />
      {models.length > 0 && (
        <Section title="Models">
          <ul class="item-list">
            {models.map((usage) => (
              <li key={usage.provider + usage.model}>
                <span class="clip">{usage.model}</span>
                <span class="muted push">
                  {plural(usage.api_calls_count, "call")}
                  {totalTokens(usage) !== undefined && ` · ${formatCompact(totalTokens(usage))} tokens`}
                </span>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {trace.errors.length > 0 && (
        <Section
          title="Errors"
          aside={
            trace.errors.length > MAX_ERRORS && (
              <span class="muted">
                The last {MAX_ERRORS} of {trace.errors.length}
              </span>
            )
          }
        >
          {trace.errors.slice(-MAX_ERRORS).map((error, i) => (
            <ErrorBox key={i} error={error} />
          ))}
        </Section>
      )}
      <Section title="Details">
        <Facts
          facts={[
            ["Description", trace.description === trace.input_summary ? undefined : trace.description],
            ["Id", trace.id],
            ...facts,
          ]}
        />
      </Section>
      <OtherFields of={trace} known={KNOWN} />
    </>
  );
}

function NestedTraces({ parentId, nested }: { parentId: string; nested: TraceList }) {
  const all = nested.next && <a href={withQuery("/traces", { parent_id: parentId })}>Show all</a>;
  return (
    <Section title="Nested traces" aside={all}>
      <ul class="item-list">
        {nested.traces.toReversed().map(({ id, name, status, duration }) => (
          <li key={id}>
            <StatusIcon status={status} />
            <a class="clip" href={traceHref(id)}>
              {name || id}
            </a>
            <span class="muted push">{formatDuration(duration * 1000)}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Files({ trace, steps }: { trace: Trace; steps: StepLinks }) {
  const uses = new Map<string, { edits: number; stepId: string }>();
  for (const { id, tool, status } of trace.steps) {
    const isEdit = tool?.kind === "edit" && status === "ok";
    for (const file of tool?.files ?? []) {
      if (isEdit || !uses.has(file))
        uses.set(file, { edits: (uses.get(file)?.edits ?? 0) + Number(isEdit), stepId: id });
    }
  }
  if (uses.size === 0) return null;
  const files = [...uses].sort(([, a], [, b]) => b.edits - a.edits).slice(0, MAX_FILES);
  return (
    <Section
      title="Files"
      aside={
        uses.size > MAX_FILES && (
          <span class="muted">
            {MAX_FILES} of {uses.size}
          </span>
        )
      }
    >
      <ul class="item-list">
        {files.map(([file, { edits, stepId }]) => (
          <li key={file}>
            {edits > 0 ? <Pencil size={13} class="edited" /> : <FileText size={13} class="muted" />}
            <button type="button" class="link code clip" onClick={() => steps.open(stepId)}>
              {file}
            </button>
            {edits > 0 && <span class="muted push">{plural(edits, "edit")}</span>}
          </li>
        ))}
      </ul>
    </Section>
  );
}
