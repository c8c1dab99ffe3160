import { formatCost, PRICE_NOTE, type UsageSummary } from "@tracenote/insights";
import type { Step } from "@tracenote/schema";
import { formatAge } from "@tracenote/terminal";
import { Ban, CircleCheck, CircleDashed, CircleDot, CircleX, GitBranch } from "lucide-preact";
import { formatMoment, plural, UNKNOWN } from "./format.js";

const STATUSES = {
  ok: { icon: CircleCheck, label: "OK", tone: "good" },
  error: { icon: CircleX, label: "Error", tone: "bad" },
  running: { icon: CircleDot, label: "Running", tone: "live" },
  denied: { icon: Ban, label: "Denied", tone: "warn" },
  cancelled: { icon: CircleDashed, label: "Cancelled", tone: "quiet" },
};

export function StatusIcon({ status }: { status: Step["status"] }) {
  const { icon: Icon, label, tone } = STATUSES[status];
  return (
    <span class={`status-icon tone-${tone}`} role="img" aria-label={label} title={label}>
      <Icon size={16} />
    </span>
  );
}

export function StatusBadge({ status }: { status: Step["status"] }) {
  const { icon: Icon, label, tone } = STATUSES[status];
  return (
    <span class={`badge tone-${tone}`}>
      <Icon size={12} />
      {label}
    </span>
  );
}

export function BranchTag({ branch }: { branch: string }) {
  return (
    <span class="tag wide-only">
      <GitBranch size={11} />
      <span class="clip">{branch}</span>
    </span>
  );
}

export function Cost({ usage }: { usage: UsageSummary }) {
  const unpriced = usage.unpriced_calls > 0 ? ` ${plural(usage.unpriced_calls, "call")} could not be priced.` : "";
  return (
    <span class={usage.cost_usd === undefined ? "muted" : undefined} title={PRICE_NOTE + unpriced}>
      {formatCost(usage) ?? UNKNOWN}
    </span>
  );
}

export function Age({ time }: { time: string }) {
  return (
    <time dateTime={time} title={formatMoment(time)}>
      {formatAge(time)}
    </time>
  );
}

export function Person({ name }: { name: string }) {
  const colour = [...name].reduce((sum, character) => sum + (character.codePointAt(0) ?? 0), 0) % 6;
  return (
    <span class="person">
      <span class={`avatar series-${colour}`} aria-hidden="true">
        {[...name][0]?.toUpperCase()}
      </span>
      <span class="clip">{name}</span>
    </span>
  );
}
