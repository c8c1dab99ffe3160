import type { Trace } from "@tracenote/schema";
import type { TraceDetail } from "@tracenote/server";
import { formatDuration } from "@tracenote/terminal";
import { Bot, Clock, CornerLeftUp, Download, GitBranch, MessagesSquare, Server } from "lucide-preact";
import { traceHref, withQuery } from "../data/route.js";
import { Cost, Person, StatusBadge } from "../ui/badges.js";
import { CopyButton } from "../ui/fields.js";
import { Figure } from "../ui/figure.js";
import {
  formatCompact,
  formatCount,
  formatMoment,
  formatShare,
  hostName,
  isAgentHost,
  totalTokens,
} from "../ui/format.js";
import { traceTitle } from "../ui/trace-title.js";
import { Verdict } from "./findings.js";

export function TraceHeader({ detail: { trace, usage, review } }: { detail: TraceDetail }) {
  const { framework, user, branch } = trace.environment;
  const { prompt_tokens = 0, cached_tokens } = usage;
  const denied = trace.steps.filter(({ status }) => status === "denied").length;
  const failed = trace.steps.filter(({ status }) => status === "error").length;
  const troubles = [failed > 0 && `${formatCount(failed)} failed`, denied > 0 && `${formatCount(denied)} denied`];
  const name = traceTitle(trace);
  return (
    <header class="trace-header">
      <div class="trace-title">
        <div class="title-line">
          <h1 class="clip" title={name}>
            {name}
          </h1>
          {trace.status !== "ok" && <StatusBadge status={trace.status} />}
        </div>
        <div class="meta">
          {user && (
            <a href={withQuery("/traces", { user })}>
              <Person name={user} />
            </a>
          )}
          <a href={withQuery("/traces", { host: framework })}>
            {isAgentHost(framework) ? <Bot size={14} /> : <Server size={14} />}
            {hostName(framework)}
          </a>
          {branch && (
            <span>
              <GitBranch size={14} />
              {branch}
            </span>
          )}
          <span>
            <Clock size={14} />
            {formatMoment(trace.current_datetime)}
          </span>
          <span>
            <code>{trace.id.slice(0, 8)}</code>
            <CopyButton text={trace.id} label="Copy the trace's id" />
          </span>
          {trace.parent_id && (
            <a class="accent" href={traceHref(trace.parent_id)}>
              <CornerLeftUp size={14} />
              Parent trace
            </a>
          )}
          {isAgentHost(framework) && (
            <a class="accent" href={withQuery("/team", { thread: trace.id })}>
              <MessagesSquare size={14} />
              Thread
            </a>
          )}
          <button type="button" class="link accent" onClick={() => download(trace)}>
            <Download size={14} />
            JSON
          </button>
        </div>
      </div>
      <dl class="figures">
        <Figure label="Duration">{formatDuration(trace.duration * 1000)}</Figure>
        <Figure label="Steps" note={troubles.filter(Boolean).join(", ")}>
          {formatCount(trace.steps.length)}
        </Figure>
        <Figure label="Tokens" note={cached_tokens && `${formatShare(cached_tokens, prompt_tokens)} cached`}>
          {formatCompact(totalTokens(usage))}
        </Figure>
        <Figure label="Cost" note={usage.cost_usd !== undefined && "list-price estimate"}>
          <Cost usage={usage} />
        </Figure>
        <Figure label="Review">
          <Verdict review={review} />
        </Figure>
      </dl>
    </header>
  );
}

function download(trace: Trace): void {
  const href = URL.createObjectURL(new Blob([JSON.stringify(trace, null, 2)], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: `${trace.id}.json` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
