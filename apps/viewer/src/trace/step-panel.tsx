import { type Finding, formatDollars } from "@tracenote/insights";
import type { LlmCall } from "@tracenote/schema";
import { formatDuration } from "@tracenote/terminal";
import { X } from "lucide-preact";
import { StatusBadge } from "../ui/badges.js";
import { formatCount, formatMoment } from "../ui/format.js";
import { IconButton } from "../ui/icon-button.js";
import { ErrorBox, Facts, OtherFields, Preview, Section } from "../ui/panel-parts.js";
import { Findings, type StepLinks } from "./findings.js";
import { lookOf, ownDescription, StepIcon, stepLabel } from "./step-look.js";
import type { StepNode } from "./step-tree.js";

const KNOWN =
  "id parent_id action description started_at duration_ms status input_preview output_preview error tool llm".split(
    " ",
  );

const optional = <T,>(value: number | undefined, format: (value: number) => T) =>
  value === undefined ? undefined : format(value);

interface StepPanelProps {
  node: StepNode;
  findings: Finding[];
  steps: StepLinks;
  onClose(): void;
}

export function StepPanel({ node, findings, steps, onClose }: StepPanelProps) {
  const { step, cost, tokens } = node;
  const { tool, llm } = step;
  const isPrompt = step.action === "user_prompt";
  const { name } = stepLabel(step);
  const isProse = isPrompt || llm !== undefined || tool?.kind === "agent";
  // A host's hooks give the reason for a denial as the tool's output.
  const denial = step.status === "denied" && step.output_preview;
  const error = step.error ?? (denial ? { error_type: "Denied", message: denial, recoverable: true } : undefined);
  const related = findings.filter((finding) => finding.steps.includes(step.id));
  return (
    <>
      <header class="panel-head">
        <StepIcon step={step} />
        <h2 class="clip">{isPrompt ? "Prompt" : name}</h2>
        <StatusBadge status={step.status} />
        <span class="muted push">Step {formatCount(node.index + 1)}</span>
        <IconButton icon={X} label="Back to the overview" shortcut="Esc" onClick={onClose} />
      </header>
      {related.length > 0 && (
        <Section title="Review">
          <Findings findings={related} steps={steps} />
        </Section>
      )}
      <Preview title="Input" text={step.input_preview ?? (isPrompt ? step.description : undefined)} isProse={isProse} />
      {error && (
        <Section title={step.status === "denied" ? "Why it was denied" : "Error"}>
          <ErrorBox error={error} isDenial={step.status === "denied"} />
        </Section>
      )}
      {step.output_preview !== error?.message && (
        <Preview title="Output" text={step.output_preview} isProse={isProse} />
      )}
      {tool && tool.files.join(", ") !== step.input_preview && <Preview title="Files" text={tool.files.join("\n")} />}
      {llm && <ModelCall call={llm} cost={cost} />}
      <Section title="Details">
        <Facts
          facts={[
            ["Kind", lookOf(step).noun === "Step" ? step.action : lookOf(step).noun],
            ["Description", isPrompt || step.description === name ? undefined : ownDescription(step)],
            ["Started", formatMoment(step.started_at)],
            [
              "Duration",
              optional(step.duration_ms, formatDuration) ??
                (step.status === "running" ? "Still running" : "Not recorded"),
            ],
            ["Exit code", tool?.exit_code],
            ["Tokens within", llm ? undefined : optional(tokens, formatCount)],
            ["Cost within", llm ? undefined : optional(cost, formatDollars)],
            ["Id", step.id],
          ]}
        />
      </Section>
      <OtherFields of={step} known={KNOWN} />
    </>
  );
}

function ModelCall({ call, cost }: { call: LlmCall; cost: number | undefined }) {
  return (
    <Section title="Model call">
      <Facts
        facts={[
          ["Provider", call.provider],
          ["Input tokens", optional(call.prompt_tokens, formatCount) ?? "Not reported"],
          ["Read from cache", optional(call.cached_tokens, formatCount)],
          ["Written to cache", optional(call.cache_write_tokens, formatCount)],
          ["Output tokens", optional(call.completion_tokens, formatCount) ?? "Not reported"],
          ["Reasoning", optional(call.reasoning_tokens, formatCount)],
          ["Cost", optional(cost, (amount) => `${formatDollars(amount)} at list price`) ?? "Unpriced"],
          ["First chunk after", optional(call.time_to_first_chunk_ms, formatDuration)],
          ["Temperature", call.temperature],
        ]}
      />
    </Section>
  );
}
