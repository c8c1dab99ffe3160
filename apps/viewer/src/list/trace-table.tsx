import { printableLine } from "@tracenote/redact";
import type { TraceListItem } from "@tracenote/server";
import { formatDuration } from "@tracenote/terminal";
import { CornerDownRight } from "lucide-preact";
import { traceHref } from "../data/route.js";
import { Age, BranchTag, Cost, Person, StatusIcon } from "../ui/badges.js";
import { formatCompact, formatCount, hostName, totalTokens, UNKNOWN } from "../ui/format.js";
import { traceTitle } from "../ui/trace-title.js";

export function TraceTable({ traces }: { traces: TraceListItem[] }) {
  return (
    <table class="table trace-table">
      <thead>
        <tr>
          <th>Trace</th>
          <th class="wide-only col-host">Host</th>
          <th class="wide-only col-user">User</th>
          <th class="col-number">Started</th>
          <th class="number wide-only col-number">Duration</th>
          <th class="number wide-only col-count">Steps</th>
          <th class="number wide-only col-count" title="Tool calls that failed">
            Failed
          </th>
          <th class="number wide-only col-number">Tokens</th>
          <th class="number col-number">Cost</th>
        </tr>
      </thead>
      <tbody>
        {traces.map((trace) => (
          <TraceRow key={trace.id} trace={trace} />
        ))}
      </tbody>
    </table>
  );
}

function TraceRow({ trace }: { trace: TraceListItem }) {
  const { usage } = trace;
  const name = traceTitle(trace);
  const input = printableLine(trace.input_summary ?? "");
  return (
    <tr class="linked">
      <td>
        <div class="trace-name">
          <StatusIcon status={trace.status} />
          {trace.parent_id && <CornerDownRight size={14} class="muted" aria-label="Nested" />}
          <a class="row-link clip" href={traceHref(trace.id)}>
            {name}
          </a>
          {trace.branch && <BranchTag branch={trace.branch} />}
          {!input.startsWith(name) && <span class="muted clip aside">{input}</span>}
        </div>
      </td>
      <td class="wide-only clip">{hostName(trace.host)}</td>
      <td class="wide-only">{trace.user ? <Person name={trace.user} /> : <span class="muted">{UNKNOWN}</span>}</td>
      <td class="muted">
        <Age time={trace.current_datetime} />
      </td>
      <td class="number wide-only">{formatDuration(trace.duration * 1000)}</td>
      <td class="number wide-only">{formatCount(trace.step_count)}</td>
      <td class="number wide-only tone-bad">{usage.tool_failures > 0 && formatCount(usage.tool_failures)}</td>
      <td class="number wide-only">{formatCompact(totalTokens(usage))}</td>
      <td class="number">
        <Cost usage={usage} />
      </td>
    </tr>
  );
}
