import { formatDollars } from "@tracenote/insights";
import { formatDuration } from "@tracenote/terminal";
import { ChevronRight, Flag } from "lucide-preact";
import { StatusBadge } from "../ui/badges.js";
import { formatCompact } from "../ui/format.js";
import { lookOf, StepIcon, stepLabel } from "./step-look.js";
import type { StepNode } from "./step-tree.js";
import type { TimeScale } from "./time-scale.js";

const MAX_INDENT = 10;

export const percent = (share: number) => `${(share * 100).toFixed(3)}%`;

interface StepRowProps {
  node: StepNode;
  top: number;
  scale: TimeScale;
  isSelected: boolean;
  isFolded: boolean;
  /** Whether a finding of the review points at it. */
  isFlagged: boolean;
  onSelect(): void;
  onFold(): void;
}

export function StepRow({ node, top, scale, isSelected, isFolded, isFlagged, onSelect, onFold }: StepRowProps) {
  const { step, depth, children, tokens, cost } = node;
  const { name, subject } = stepLabel(step);
  const from = Math.max(0, scale.place(node.start));
  const to = Math.min(1, scale.place(node.end));
  function fold(event: Event): void {
    event.stopPropagation();
    onFold();
  }
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree holds the focus, and handles the keys.
    <div
      id={`step-${node.index}`}
      role="treeitem"
      aria-level={depth + 1}
      aria-selected={isSelected}
      aria-expanded={children.length > 0 ? !isFolded : undefined}
      class={`step-row kind-${lookOf(step).colour} is-${step.status}`}
      style={{ top: `${top}px`, "--depth": Math.min(depth, MAX_INDENT) }}
      onClick={onSelect}
    >
      <span class="step-name">
        <span class="indent" />
        <span class="fold" aria-hidden="true" onClick={children.length > 0 ? fold : undefined}>
          {children.length > 0 && <ChevronRight size={14} />}
        </span>
        <StepIcon step={step} />
        <span class="clip">
          <b>{name}</b> <span class={step.tool ? "subject code" : "subject"}>{subject}</span>
        </span>
        {isFlagged && <Flag size={13} class="flag" aria-label="Named in the review" />}
        {step.status !== "ok" && <StatusBadge status={step.status} />}
      </span>
      <span class="number roomy-only">{tokens !== undefined && formatCompact(tokens)}</span>
      <span class="number roomy-only">{cost !== undefined && formatDollars(cost)}</span>
      <span class="number">{step.duration_ms !== undefined && formatDuration(step.duration_ms)}</span>
      <span class="track">
        {from <= to && (
          <span
            class={children.length > 0 ? "bar is-parent" : "bar"}
            style={{ left: percent(from), width: percent(to - from) }}
          />
        )}
      </span>
    </div>
  );
}
